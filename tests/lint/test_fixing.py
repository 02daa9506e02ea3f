import gzip

HEAD = (
    "@prefix ex: <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
    "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
)
RDF_XML = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
  <!-- Kept. --><rdf:Description rdf:about="urn:a">
    <rdfs:label>%s</rdfs:label>
  </rdf:Description>
</rdf:RDF>
"""
# For each file, its text before and after.
FILES = {
    "layout.ttl": (
        HEAD
        + 'ex:a   rdfs:comment "é " ;  rdfs:label "é " . # "é "\nex:a ex:p \'True\'^^xsd:boolean .',
        HEAD
        + 'ex:a   rdfs:comment "é " ;  rdfs:label "é" . # "é "\nex:a ex:p \'true\'^^xsd:boolean .',
    ),
    "windows.ttl": (
        ("\ufeff" + HEAD + 'ex:b skos:definition """\n  One\n  two.\n""" .\n').replace(
            "\n", "\r\n"
        ),
        ("\ufeff" + HEAD + 'ex:b skos:definition """One\n  two.""" .\n').replace("\n", "\r\n"),
    ),
    "returns.ttl": (
        (HEAD + 'ex:d rdfs:label "d " .\n').replace("\n", "\r"),
        (HEAD + 'ex:d rdfs:label "d" .\n').replace("\n", "\r"),
    ),
    "rivals.ttl": (
        HEAD + 'ex:e ex:p "E " ; skos:definition "E " ; ex:q "E " ; rdfs:label "E " .\n' * 3,
        HEAD + 'ex:e ex:p "E " ; skos:definition "E" ; ex:q "E " ; rdfs:label "E" .\n' * 3,
    ),
    "escapes.ttl": (
        HEAD + 'ex:c rdfs:label "a\\t\\"b\\"\\n"@en .\n',
        HEAD + 'ex:c rdfs:label "a \\"b\\""@en .\n',
    ),
    "twice.tuples": (
        'true lv dom:bsl " 9.0"^^xsd:mmol.L "1"^^long  # xsd:mmol.L\n' * 2,
        'true lv dom:bsl "9.0"^^xsd:mmol_L "1"^^long  # xsd:mmol.L\n' * 2,
    ),
    "markup.rdf": (RDF_XML % "\n      a &amp;  b\n    ", RDF_XML % "a &amp; b"),
    "stanza.obo": (
        'ontology: x\n\n[Term]\nid: X:1\nname: a  b\ndef: "C. " []\n',
        'ontology: x\n\n[Term]\nid: X:1\nname: a b\ndef: "C." []\n',
    ),
    "unsure.tuples": ('true lv dom:weight "9"^^xsd:kgs "1"^^long\n',) * 2,
}


def test_fixes_touch_only_the_faulty_text(palo, write, tmp_path):
    paths = {name: write(name, before) for name, (before, _) in FILES.items()}
    run = palo(
        "lint", tmp_path, "--fix", "--select=label/whitespace,definition,literal,unit", code=1
    )
    assert {name: path.read_bytes().decode() for name, path in paths.items()} == {
        name: after for name, (_, after) in FILES.items()
    }
    assert run.err.endswith("1 error in 9 files\n")


def test_a_diff_changes_nothing(palo, write):
    text = HEAD + 'ex:a rdfs:label "a " .\nex:b rdfs:label "b " . # palo: ignore\n'
    path = write("a.ttl", text)
    lines = palo("lint", path, "--diff", code=1).lines
    assert [line for line in lines[2:] if line[0] in "+-"] == [
        '-ex:a rdfs:label "a " .',
        '+ex:a rdfs:label "a" .',
    ]
    assert path.read_text() == text


def test_compressed_and_other_encodings_are_left_alone(palo, write, tmp_path):
    text = HEAD + 'ex:a rdfs:label "a " .\n'
    contents = {"a.ttl.gz": gzip.compress(text.encode()), "b.ttl": text.encode("utf-16")}
    paths = {name: write(name, data) for name, data in contents.items()}
    assert palo("lint", tmp_path, "--fix").err == "2 warnings in 2 files\n"
    assert {name: path.read_bytes() for name, path in paths.items()} == contents
