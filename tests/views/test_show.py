import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

HEAD = """@prefix ex: <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


@pytest.fixture
def tree(palo, write):
    def draw(turtle, *options):
        out = palo("show", write("a.ttl", HEAD + turtle), *options).out
        return out.partition("Classes\n")[2].splitlines()

    return draw


def test_the_bundled_modules_and_their_interface(palo):
    out = palo("show").out
    assert len(re.findall(r"^\w+\.ttl +\d+ class", out, re.M)) == 8
    assert "dit.ttl ↔ sem.ttl\n  dial:frame rdfs:range sem:Frame\n" in out
    assert "dom:bsl “blood sugar” in xsd:mg_dL, xsd:mmol_L [diachronic]" in out
    assert "dom:birthdate → xsd:date [synchronic]" in out


def test_a_class_with_two_parents_is_unfolded_once(tree):
    assert tree("""ex:B rdfs:subClassOf ex:A . ex:C rdfs:subClassOf ex:A .
        ex:D rdfs:subClassOf ex:B, ex:C . ex:E rdfs:subClassOf ex:D .""") == [
        "ex:A",
        "├── ex:B",
        "│   └── ex:D",
        "│       └── ex:E",
        "└── ex:C",
        "    └── ex:D (see above)",
    ]


def test_a_cycle_is_drawn(tree):
    assert tree("ex:A rdfs:subClassOf ex:B . ex:B rdfs:subClassOf ex:A .") == [
        "ex:A",
        "└── ex:B",
        "    └── ex:A (see above)",
    ]


def test_equivalent_classes_share_a_line_and_a_union_domain_lists_the_property_twice(tree):
    assert tree("""ex:A owl:equivalentClass ex:B . ex:C a owl:Class .
        ex:p rdfs:domain [ owl:unionOf (ex:B ex:C) ] .""") == [
        "ex:A ≡ ex:B",
        "  · ex:p",
        "ex:C",
        "  · ex:p",
    ]


def test_root_depth_and_language(tree):
    turtle = """ex:B rdfs:subClassOf ex:A . ex:C rdfs:subClassOf ex:B . ex:D rdfs:subClassOf ex:C .
        ex:B rdfs:label "child"@en, "kind"@nl-BE ."""
    drawn = tree(turtle, "--root", "ex:B", "--depth", "1", "--lang", "nl")
    assert drawn == ["ex:B “kind”", "└── ex:C (+1 below)"]


def test_a_deep_tree_overflows_nothing(tree):
    assert len(tree("".join(f"ex:c{n + 1} rdfs:subClassOf ex:c{n} ." for n in range(1200)))) == 1201


def test_an_unknown_root_gets_a_hint(palo):
    assert "did you mean dom:Child?" in palo("show", "--root", "dom:Chlid", code=2).err


HOSTILE = r'ex:A a owl:Class ; rdfs:label "</li><script>x</script> [red] \u001B[2J & \"q\"" .'


def test_labels_stay_text_in_the_terminal(tree):
    assert tree(HOSTILE) == [r'ex:A “</li><script>x</script> [red] \u001B[2J & "q"”']


def test_labels_stay_text_in_the_page_which_loads_nothing(palo, write):
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(palo("show", write("a.ttl", HEAD + HOSTILE), "-f", "html").out)
    assert [tag for tag, _ in tags].count("script") == 1
    assert not any("src" in given or given.get("href", "#")[0] != "#" for _, given in tags)
    assert any("</li><script>x</script>" in text for text in texts)


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_searching_in_a_browser(palo, tmp_path):
    page = tmp_path / "page.html"
    palo("show", "-o", page)
    # The page's own policy forbids a second script, such as this one that types.
    typing = "<script>box.value = 'mmol_L sugar'; box.oninput()</script></body>"
    text = re.sub("<meta http-equiv.*", "", page.read_text())
    page.write_text(text.replace("</body>", typing))
    browser = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={tmp_path}/profile"]
    quiet = ["--disable-background-networking", "--disable-component-update"]
    dom = subprocess.check_output([*browser, *quiet, "--dump-dom", page], text=True)
    shown = [row for row in re.findall(r'<li class="row.*', dom) if 'hidden=""' not in row]
    names = [re.search("<code.*?>(.*?)<", row)[1] for row in shown]
    assert names[-4:] == ["dom:LabValue", "dom:bsl", "dom:bslAbove", "dom:bslBelow"]
    assert ">3 found<" in dom


def test_indentation_stops_at_forty_levels(palo, write):
    links = [f":C{n + 1} rdfs:subClassOf :C{n}" for n in range(99)]
    links += [":D rdfs:subClassOf :C41", ":p rdfs:domain :C42"]
    path = write("deep.tuples", "\n".join(links))
    lines = palo("show", path, "--root", ":C0").lines[1:]
    margin = " " * 160
    assert lines[40] == f"{margin[4:]}└── pal:C40"
    assert lines[41:44] == [
        f"{margin}[level 41] pal:C41",
        f"{margin}[level 42] pal:C42",
        f"{margin}  · pal:p",
    ]
    assert lines[-2:] == [f"{margin}[level 99] pal:C99", f"{margin}[level 42] pal:D"]
    assert "[level 99]" in palo("show", path, "-f", "html").out


def test_many_equivalent_classes_are_named_once(palo, write):
    links = [f":A{n} owl:equivalentClass :A0\n:A{n} rdfs:subClassOf :B{n}" for n in range(11)]
    out = palo("show", write("same.tuples", "\n".join(links))).out
    assert (out.count("≡"), out.count("pal:A0 (see above)")) == (10, 10)
