from collections import Counter

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.suggestions import near_miss
from palo_cli.lint.run.linter import lint
from palo_cli.lint.run.settings import Settings
from palo_cli.loading.loader import LoadOptions, open_dataset


def test_only_a_namespace_whose_terms_are_known_can_lack_one(findings):
    found = findings(
        """
        @prefix foaf: <http://xmlns.com/foaf/0.1/> . ex: a owl:Ontology .
        ex:Dog a owl:Class ; skos:prefLable "dog" ; rdfs:subClassOf foaf:Agent .
        foaf:Person a owl:Class .
        ex:rex a ex:Dgo ; foaf:name "Rex" ; foaf:knows ex:nobody .
        ex:Puppy rdfs:subClassOf ex:Dog, ex:Youngling .
        ex:bag rdf:_1 ex:rex . ex:tom a ex:Puppy .
        ex:Age owl:withRestrictions ( [ xsd:minInclusive 0 ] ) .
        ex:rex dom:hasProgress 1 ; dom:hasGender dom:Femal ; dom:isLocatedAt dom:home1 .
        ex:born rdfs:range xsd:data .
        """,
        "--select=term/undefined",
    )
    assert [(each["line"], each["level"], each["help"]) for each in found] == [
        (3, "error", "did you mean skos:prefLabel?"),
        (5, "error", "did you mean ex:Dog?"),
        (6, "warning", "check the name, or declare it"),
        (9, "error", "did you mean dom:Female?"),
        (9, "error", "did you mean goal:hasProgress?"),
        (10, "error", "did you mean xsd:date?"),
    ]


def test_an_unresolved_import_may_define_and_label_terms(findings):
    found = findings(
        """ex: a owl:Ontology ; owl:imports ex:core .
        ex:Dog a owl:Class ; rdfs:label "dog" ; rdfs:subClassOf ex:Animal . ex:Pet a owl:Class .""",
        "--select=term,label,federation",
    )
    assert [each["check"] for each in found] == ["federation/unresolved-import"]


def test_imports_are_used_but_not_reported(findings):
    files = """
        # pets.ttl
        <urn:pets> a owl:Ontology ; owl:imports <urn:life> .
        <urn:pets#rex> a <urn:life#Beast> .
        # life.ttl
        <urn:life> a owl:Ontology .
        <urn:life#Beast> a owl:Class ; owl:deprecated true ; rdfs:label " beast" .
        <urn:life#Brute> a owl:Class ; owl:deprecated true ; rdfs:subClassOf <urn:life#Beast> .
        # catalog-v001.xml
        <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <uri name="urn:life" uri="life.ttl"/></catalog>
    """
    (finding,) = findings(files, "--select=term,label,federation", only=["pets.ttl"])
    assert (finding["check"], finding["file"], finding["line"]) == (
        "term/deprecated",
        "pets.ttl",
        3,
    )


def test_labels_are_compared_within_a_language_and_a_kind(found):
    assert found(
        "label/duplicate,label/multiple",
        """ex:A a owl:Class ; rdfs:label "gift"@en, "Geschenk"@de ; skos:prefLabel "gift"@en .
        ex:B a owl:Class ; rdfs:label "gift"@de .
        ex:c a owl:ObjectProperty ; rdfs:label "gift"@en .
        ex:D a owl:Class ; rdfs:label "gift"@en ; owl:equivalentClass ex:A .
        ex:E a owl:Class ; rdfs:label "gift"@en ; owl:deprecated true .
        ex:F a owl:Class ; rdfs:label "gift"@EN .""",
    ) == [(7, "ex:F has the same label as ex:A")]


def test_configured_languages_are_asked_of_every_labelled_term(found):
    assert found(
        "label",
        """ex:A a owl:Class ; rdfs:label "dog"@en-GB .
        # palo.toml
        languages = ["en", "nl"]""",
    ) == [(2, "ex:A has no label in nl")]


def test_a_class_may_be_an_individual_but_not_a_predicate(found):
    assert found(
        "logic",
        """ex:Dog a owl:Class, owl:NamedIndividual, ex:Species . ex:owns a owl:ObjectProperty .
        ex:ann ex:Dog ex:rex .
        ex:rex a ex:owns .""",
    ) == [
        (3, "the class ex:Dog is used as a property"),
        (4, "the property ex:owns is used as a class"),
    ]


def test_a_cycle_is_reported_once_however_long(found):
    chain = "".join(f"ex:C{n} rdfs:subClassOf ex:C{(n + 1) % 1500} .\n" for n in range(1500))
    ((line, message),) = found("logic", chain)
    assert line == 2
    assert len(message) < 200


def test_a_finding_uses_the_prefixes_of_its_own_file(found):
    files = """
        # a.ttl
        @prefix p: <urn:a#> . p:A rdfs:label "a " .
        # b.ttl
        @prefix p: <urn:b#> . p:B rdfs:label "b " .
    """
    assert [message[:16] for _, message in found("label", files)] == [
        "the label of p:A",
        "the label of p:B",
    ]


def test_the_2016_ontologies(shared):
    findings = lint([str(shared / "data/palo")])
    assert Counter(each.check for each in findings if each.level != "info") == {
        "time/unclassified-property": 44,
        "time/class-mismatch": 3,
        "federation/foreign-term": 4,
        "literal/wrong-datatype": 189,
        "label/missing": 8,
        "label/multiple": 3,
        "term/reserved": 1,
    }


def test_owl_time_has_no_errors(shared):
    findings = lint([str(shared / "data/ontologies/time.ttl")])
    assert {each.check for each in findings if each.level != "info"} == {"definition/whitespace"}


def test_a_near_miss_is_found_among_very_many_names(project):
    names = " ".join(f"ex:C{n}s a owl:Class ." for n in range(400))
    with open_dataset(project(f"{names} ex:Horse a owl:Class ."), LoadOptions(), print) as dataset:
        context = LintContext(dataset, Settings())
        for typed in ("HORSE", "Hrose", "Hors", "Horsse", "Horze", "Zebra"):
            meant = None if typed == "Zebra" else "<http://example.org/Horse>"
            assert near_miss(context, f"<http://example.org/{typed}>") == meant
