const box = document.querySelector("#search input");
const tally = document.querySelector("#search output");
const FOLD_FROM = 2000; // rows; a longer page opens with only its top two levels
const elements = [...document.querySelectorAll(".row")];
const path = [];

const rows = elements.map((element) => {
  const depth = Number(element.dataset.depth);
  const iris = [...element.querySelectorAll("[title]")].map((name) => name.title.toLowerCase());
  const row = { element, depth, iris, parent: path[depth - 1], text: element.textContent.toLowerCase() };
  element.style.setProperty("--depth", depth);
  row.open = elements.length < FOLD_FROM || depth < 1;
  path[depth] = row;
  if (row.parent && !row.parent.button) addButton(row.parent);
  return row;
});

function addButton(row) {
  row.button = document.createElement("button");
  row.button.ariaLabel = "Fold or unfold";
  row.button.onclick = () => {
    row.open = !row.open;
    draw();
  };
  row.element.prepend(row.button);
}

// A search shows the rows that have all its words, under the rows that lead to them.
function draw() {
  const words = box.value.toLowerCase().split(/\s+/).filter(Boolean);
  const searching = words.length > 0;
  for (const row of rows) {
    row.found = searching && words.every((word) => row.text.includes(word) || row.iris.includes(word));
    row.shown = searching ? row.found : !row.parent || (row.parent.shown && row.parent.open);
    for (let above = row.parent; row.found && above && !above.shown; above = above.parent) above.shown = true;
  }
  for (const row of rows) {
    row.element.hidden = !row.shown;
    row.element.classList.toggle("context", searching && !row.found);
    if (row.button) row.button.ariaExpanded = searching || row.open;
  }
  for (const section of document.querySelectorAll("section")) {
    section.hidden = searching && !section.querySelector(".row:not([hidden])");
  }
  tally.value = searching ? `${rows.filter((row) => row.found).length} found` : "";
}

function reveal(event) {
  const target = event.target.closest("a")?.getAttribute("href").slice(1);
  const row = target && rows.find((each) => each.element.id === target);
  if (!row) return;
  for (let above = row; above; above = above.parent) above.open = true;
  box.value = "";
  draw();
}

box.oninput = draw;
document.onclick = reveal;
draw();
