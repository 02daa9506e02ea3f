"""Slips beyond the examples in the checks' documentation, and sound texts that are like them."""

KINDS = "ex:A a owl:Class . ex:B a owl:Class . ex:p a owl:ObjectProperty .\n"
ON_P = "ex:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ex:p ;"
SLIPS = {
    'ex:A rdfs:label "a@en" .': "literal/garbled",
    'ex:A rdfs:label "a\\u200Bb"@en-GB .': "literal/garbled",
    'ex:A rdfs:label "a &amp; b"@en .': "literal/garbled",
    "ex:A rdfs:label '\"a\"' .": "literal/garbled",
    'ex:A rdfs:label "a"@en-UK .': "literal/unknown-language",
    'ex:A rdfs:comment "a"^^<xsd:token> .': "term/malformed-iri",
    "ex:A rdfs:seeAlso <htp://example.org/a> .": "term/malformed-iri",
    "ex:A rdfs:seeAlso <http:/example.org/a> .": "term/malformed-iri",
    "ex:A rdfs:seeAlso <file:///C:/Users/me/a.owl> .": "term/malformed-iri",
    "ex:A rdfs:subClassOf <http://example.com/http://example.com/B> .": "term/malformed-iri",
    'ex:A rdfs:comment "a"^^ex:B .': "logic/mixed-kinds",
    "ex:p rdfs:subPropertyOf owl:ObjectProperty .": "logic/mixed-kinds",
    "ex:A rdfs:subClassOf ex:i . ex:i a ex:B .": "logic/mixed-kinds",
    "ex:A owl:differentFrom ex:B .": "logic/class-as-individual",
    "ex:A rdfs:subClassOf owl:Class .": "term/reserved",
    f"{ON_P} owl:cardinality 2 ] . ex:p a owl:FunctionalProperty .": "logic/impossible-cardinality",
    "ex:c a skos:Concept ; skos:exactMatch ex:c .": "skos/clashing-matches",
    'ex:c a skos:Concept ; skos:exactMatch "urn:c" .': "skos/wrong-kind",
    'ex:c a skos:Concept ; skos:altLabel " a" .': "label/whitespace",
    'ex:A oboInOwl:hasDbXref "PMID:PMID:1" .': "obo/bad-xref",
}
SOUND = [
    'ex:A rdfs:label "S\u00c3O PAULO"@pt-BR, "a"@zh-Hant, "b"@gsw, "me@example.org" .',
    "ex:A rdfs:seeAlso <mailto:a@example.org>, <urn:isbn:1>, <notes.txt>, <svn://example.org/a> .",
    "ex:A rdfs:subClassOf owl:Class . ex:B a ex:A .",
    f"{ON_P} owl:minCardinality 3 ], [ a owl:Restriction ; owl:onProperty ex:p ;"
    " owl:maxQualifiedCardinality 1 ; owl:onClass ex:B ] .",
    "ex:d rdfs:range xsd:decimal, xsd:int .",
    "ex:p owl:inverseOf ex:q, ex:r . ex:q owl:equivalentProperty ex:r ."
    " ex:q a owl:ObjectProperty . ex:r a owl:ObjectProperty .",
    "<urn:o> a owl:Ontology . ex:A rdfs:subClassOf <dtmi:dtdl:class:Component> .",
]


def test_each_slip_gets_one_warning_on_its_line_and_a_sound_text_none(findings):
    texts = [*SLIPS, *SOUND]
    files = (
        f"# f{n}.ttl\n{KINDS}{e}\n".replace("ex:", f"ex:f{n}x{n}") for n, e in enumerate(texts)
    )
    found = findings("".join(files), "--ignore", "label/missing,skos/missing-label,definition")
    for number, text in enumerate(texts):
        own = [e for e in found if e["file"] == f"f{number}.ttl" and e["level"] != "info"]
        expected = [("warning", SLIPS[text], 3)] if text in SLIPS else []
        assert [(e["level"], e["check"], e["line"]) for e in own] == expected, text


def test_a_keyword_of_the_wrong_kind_is_found_though_the_triples_are_sound(found):
    text = """# a.ofn
        Prefix(:=<http://example.org/>) Ontology(
        Declaration(ObjectProperty(:p)) Declaration(Class(:A)) ObjectPropertyDomain(:p :A)
        FunctionalDataProperty(:p))"""
    [(line, message)] = found("owl", text)
    assert line == 3
    assert message.startswith("in FunctionalDataProperty, :p is an object property")


def test_a_proof_has_no_axiom_that_only_puts_a_class_under_itself(findings):
    [finding] = findings(
        "ex:A owl:disjointWith ex:A .\nex:A rdfs:subClassOf ex:B .", "--select", "logic"
    )
    assert finding["line"] == 2
    assert [note["text"] for note in finding["notes"]] == ["ex:A DisjointWith ex:A"]
