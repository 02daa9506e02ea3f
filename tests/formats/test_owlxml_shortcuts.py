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
    def objects(body):
        head = '<Ontology ontologyIRI="http://e.org/o"><Prefix name="e" IRI="http://e.org/"/>\n'
        path = write("o.owx", f"{head}{body}</Ontology>")
        source = Source(path.name, path, "", format_named("owx"), Role.NAMED, 0, False, print, {})
        try:
            return list(read_owl_xml(source))
        except PaloError as error:
            return str(error), error.position.line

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
    ],
)
def test_the_objects_lines_and_errors_are_the_same(read, monkeypatch, body):
    found = read(body)
    monkeypatch.setattr("palo_cli.formats.owlxml.shortcuts._UNSAFE", (b"<",))
    assert found == read(body)
