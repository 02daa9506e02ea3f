"""Slips beyond the examples in the checks' documentation, and sound texts that are like them."""

import json

KINDS = "ex:A a owl:Class . ex:B a owl:Class . ex:p a owl:ObjectProperty .\n"
ON_P = "ex:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ex:p ;"
ON_D = "ex:d a owl:DatatypeProperty ; rdfs:range xsd:int . " + ON_P.replace("ex:p", "ex:d")
CONCEPTS = "ex:c0 a skos:Concept ." + "".join(
    f" ex:c{n} a skos:Concept ; skos:broader ex:c0 ." for n in range(1, 12)
)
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
    'ex:A rdfs:comment "A tame animal.@en" .': "literal/garbled",
    "ex:A ex:p ex:B .": "logic/class-as-individual",
    f"{ON_P} owl:hasSelf true ] .".replace("rdfs:subClassOf", "a"): "logic/class-as-individual",
    f"{ON_P} owl:hasValue ex:i ] . ex:i a ex:B . ex:B a ex:i .": "logic/mixed-kinds",
    f"{ON_P} owl:hasValue ex:i ] . ex:i a ex:B . ex:j ex:i ex:k .": "logic/mixed-kinds",
    "ex:A rdfs:seeAlso <www.example.org/a> .": "term/malformed-iri",
    "ex:A rdfs:subClassOf <B> .": "term/malformed-iri",
    "<urn:a> a owl:Ontology . <urn:b> a owl:Ontology .": "ontology/several-headers",
    "@prefix skos: <http://example.org/skos#> .": "syntax/misleading",
    "ex:A owl:versionIRI <urn:v> .": "ontology/several-headers",
    f'{ON_D} owl:hasValue "12" ] .': "literal/disjoint-ranges",
    f"{ON_D} owl:someValuesFrom xsd:date ] .": "literal/disjoint-ranges",
    f"{CONCEPTS} ex:c1 rdfs:subClassOf ex:c2 .": "skos/wrong-kind",
}
SOUND = [
    f"{ON_D} owl:hasValue 12 ] .",
    'ex:A rdfs:label "\u0e20\u0e32\\u200B\u0e44\u0e17"@th, "\u00abAMANH\u00c3\u00bb"@pt .',
    'ex:A rdfs:comment \'Write "dog"@en\', "Ask ann@example.de" .',
    'ex:A rdfs:comment """PREFIX skos: <urn:a>""" . # @prefix skos: <urn:b> .',
    "@prefix owl: <http://www.w3.org/2002/07/owl#> .",
    "<urn:c> a owl:Ontology ; owl:priorVersion <urn:d> . <urn:d> a owl:Ontology .",
    "ex:n a owl:AnnotationProperty ; rdfs:domain rdfs:label .",
    "ex:RoleType a owl:Class ; rdfs:subClassOf owl:Class .",
    "ex:A rdfs:subClassOf <https://web.archive.org/web/2020/http://example.com/B> .",
    f"{ON_P} owl:someValuesFrom ex:A ] .",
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
    assert [note["text"] for note in finding["notes"]] == ["ex:A DisjointWith ex:A  [data.ttl:2]"]


def test_attributes_that_mislead_are_told_once_and_not_inside_xml_literals(found):
    text = """# a.rdf
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="urn:ex:">
        <!-- <ex:A about="urn:a"/> -->
        <ex:A rdf:about="urn:a" xml:lang="en"><ex:p rdf:datatype="urn:d">1</ex:p>
        <ex:p rdf:parseType="Literal"><span about="urn:b"/></ex:p>
        <ex:p resource="urn:b"/>
        <ex:p resource="urn:c"/>
        <ex:p rdf:datatype="urn:d" xml:lang="en">1</ex:p></ex:A></rdf:RDF>"""
    assert [line for line, _ in found("syntax", text)] == [5, 7]


def test_obo_links_to_the_wrong_term_and_a_lone_tag_are_each_told_once(findings):
    text = """# zoo.obo
        date: 1:2:2020 9:05
        [Term]
        id: ZOO:1
        name: cell
        relationship: RO:0002202 ZOO:1 ! develops from cell
        [Term]
        id: ZOO:2
        name: limb
        is_a: ZOO:1 ! to be checked
        relationship: BFO:0000050 ZOO:2 ! limb
        [Term]
        id: ZOO:3
        name: arm
        is_a: ZOO:1 ! limb
        intersection_of: ZOO:2"""
    own = [e for e in findings(text, "--select", "obo,syntax") if e["level"] != "info"]
    assert [(e["line"], e["check"]) for e in own] == [
        (10, "obo/wrong-target"),
        (14, "obo/wrong-target"),
        (15, "obo/lone-tag"),
    ]


def test_a_syntax_error_points_at_the_line_before_it_that_lacks_a_semicolon(palo, write):
    ends = {"comma": ",", "dot": ". # done", "nothing": "", "sound": "; <urn:r> <urn:s> ;"}
    for name, end in ends.items():
        rest = "<urn:q> <urn:c> <urn:d> ." if name == "sound" else '<urn:q> "c" .'
        path = write(f"{name}.ttl", f"<urn:a> <urn:p> <urn:b> {end}\n\n  {rest}\n")
        [finding] = json.loads(palo("lint", str(path), "-f", "json", code=1).out)
        assert (finding["check"], finding["line"]) == ("syntax/invalid", 3)
        assert [each["line"] for each in finding["notes"]] == ([] if name == "sound" else [1])
