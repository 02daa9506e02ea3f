"""The patterns for common OWL/XML axioms read what the XML parser would."""

import pytest

from palo_cli.formats.owlxml.reader import read_owl_xml
from palo_cli.formats.registry import format_named
from palo_cli.formats.sources import Role, Source
from palo_cli.model.errors import PaloError

_SUBCLASS = '<SubClassOf><Class IRI="#A"/>\n<Class abbreviatedIRI="e:B"/></SubClassOf>\n'
_LABEL = """<AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/>
<IRI>#A</IRI><Literal>{}</Literal></AnnotationAssertion>\n"""
_RESTRICTION = """<SubClassOf>\r\n<Class IRI="#A"/>\r\n<ObjectSomeValuesFrom>
<ObjectProperty IRI="#r"/><Class IRI="#B"/></ObjectSomeValuesFrom></SubClassOf>"""
_DEFINITION = """<EquivalentClasses><Class IRI="#A"/>\n<ObjectIntersectionOf>\n<Class IRI="#G"/>
<ObjectSomeValuesFrom><ObjectProperty IRI="#r"/><Class IRI="#B"/></ObjectSomeValuesFrom>
</ObjectIntersectionOf></EquivalentClasses>"""


@pytest.fixture
def read(write):
    def objects(body, doctype=""):
        head = '<Ontology ontologyIRI="http://e.org/o"><Prefix name="e" IRI="http://e.org/"/>\n'
        path = write("o.owx", f"{doctype}{head}{body}</Ontology>")
        source = Source(path.name, path, "", format_named("owx"), Role.NAMED, 0, False, print, {})
        try:
            return list(read_owl_xml(source))
        except PaloError as error:
            return str(error), error.position.line, error.position.column

    return objects


@pytest.mark.parametrize(
    "body",
    [
        _SUBCLASS * 2 + _RESTRICTION + '<Declaration>\n<Class IRI="#A"/></Declaration>' + _SUBCLASS,
        f"<!-- {_SUBCLASS} -->{_RESTRICTION}{_DEFINITION}",
        "".join(map(_LABEL.format, ('"é\\', "", "a &amp; b", "a\nb", " a ", "a]]>"))),
        "".join(map(_LABEL.format, ('"é\\', "", "a &amp; b", "a\nb", " a "))),
        _LABEL.format(f"<![CDATA[{_SUBCLASS}]]>"),
        f"{_SUBCLASS}<DisjointClasses>{_SUBCLASS}{_SUBCLASS}</DisjointClasses>",
        _SUBCLASS + _SUBCLASS.replace("e:B", "unknown:B"),
        f'{_SUBCLASS}<Prefix name="e" IRI="http://other.org/"/>{_SUBCLASS}',
        f"{_SUBCLASS}<?palo-run 1?>",
        f"<?note {_SUBCLASS} ?>{_RESTRICTION}",
        f"{_SUBCLASS}   <Declaration a>",
        _LABEL.format("é").replace("\n", "") + "<Declaration a>",
    ],
)
def test_the_objects_lines_and_errors_are_the_same(read, monkeypatch, body):
    found = read(body)
    monkeypatch.setattr("palo_cli.formats.owlxml.shortcuts._has_unsafe", bool)
    assert found == read(body)


def test_axioms_in_an_entity_are_on_the_line_that_uses_it(read):
    found = read("&two;\n&two;", f"<!DOCTYPE Ontology [<!ENTITY two '{_SUBCLASS * 2}'>]>\n")
    assert [each.line for each in found[1:]] == [7, 7, 8, 8]


def test_an_inner_base_holds_within_its_element(read):
    based = _SUBCLASS.replace("<SubClassOf>", '<SubClassOf xml:base="sub/p">')
    names = [each.arguments[0] for each in read(_SUBCLASS + based + based + _SUBCLASS)[1:]]
    assert names == [f"<http://e.org/{path}#A>" for path in ("o", "sub/p", "sub/p", "o")]
