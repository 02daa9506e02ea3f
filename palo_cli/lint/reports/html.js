const search = document.querySelector("input[type=search]");
const sections = [...document.querySelectorAll("section")].map((section) => ({
  section,
  findings: [...section.querySelectorAll("article")].map((article) => ({
    article,
    text: `${section.firstChild.textContent} ${article.textContent}`.toLowerCase(),
  })),
}));

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  const levels = [...document.querySelectorAll("nav :checked")].map((box) => box.value);
  let shown = 0;
  for (const { section, findings } of sections) {
    const before = shown;
    for (const { article, text } of findings) {
      const fits = words.every((word) => text.includes(word));
      article.hidden = !(fits && levels.includes(article.dataset.level));
      shown += !article.hidden;
    }
    section.hidden = shown === before;
  }
  document.querySelector("output").textContent = `${shown.toLocaleString("en")} shown`;
}

document.querySelector("nav").addEventListener("input", filter);
for (const button of document.querySelectorAll("td button")) {
  button.addEventListener("click", () => {
    search.value = search.value === button.textContent ? "" : button.textContent;
    filter();
  });
}
filter();
