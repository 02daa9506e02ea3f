import pytest

from palo_cli.model.errors import PaloError
from palo_cli.model.terms import split_literal
from palo_cli.model.vocabulary import RDF
from tests.formats.graphs import read, rows_of, source_of


def document(body, doctype=""):
    names = f'xmlns:rdf="{RDF}" xmlns="http://e/" xml:base="http://e/"'
    return f'<?xml version="1.0"?>{doctype}\n<rdf:RDF {names}>\n{body}\n</rdf:RDF>'


def test_an_xml_literal_keeps_its_markup(write):
    body = '<A><p rdf:parseType="Literal"><b z="1" a=\'"\'/>&lt;<!-- c --></p></A>'
    [text] = [split_literal(o).text for _, _, o in read(write("a.rdf", document(body))) if '"' in o]
    assert text == '<b xmlns="http://e/" a="&quot;" z="1"></b>&lt;<!-- c -->'


@pytest.mark.parametrize(("name", "size"), [("wine.xml", 2692), ("galen.owl", 29_188)])
def test_old_public_ontologies_are_read_whole(public, name, size):
    source = source_of(public / "classified" / name)
    assert (len(rows_of(source)), len(source.tolerated)) == (size, 1)


def test_nested_and_single_quoted_entities(write, turtle):
    doctype = "<!DOCTYPE rdf:RDF [<!ENTITY host 'http://e/'><!ENTITY a \"&host;a\">]>"
    text = document('<A rdf:about="&a;"><p xml:lang="en-GB">&a;&#233;</p></A>', doctype)
    rows = rows_of(source_of(write("a.rdf", text), strict=True))
    assert rows == turtle(':a a :A ; :p "http://e/aé"@en-GB .')


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM "{}">]>',
        '<!DOCTYPE rdf:RDF SYSTEM "{}">',
        '<!DOCTYPE rdf:RDF [<!ENTITY % outside SYSTEM "{}"> %outside;]>',
    ],
)
@pytest.mark.parametrize("body", ["<A><p>&x;</p></A>", '<A rdf:about="&x;"/>'])
def test_an_external_entity_is_neither_read_nor_dropped(write, doctype, body):
    outside = write("outside.dtd", '<!ENTITY x "private">')
    with pytest.raises(PaloError, match="entity") as raised:
        read(write("a.rdf", document(body, doctype.format(outside))))
    assert raised.value.position.line == 3


@pytest.mark.parametrize(
    ("body", "triples"),
    [
        ('<A rdf:ID="1.0"/>', "<http://e/#1.0> a :A ."),
        ('<A rdf:ID="a"/><B rdf:ID="a"/>', "<http://e/#a> a :A, :B ."),
        ('<A xmlns="" rdf:about="a"/>', ":a a :A ."),
        (
            f'<A rdf:about="a"><p rdf:datatype="{RDF}XMLLiteral">x<b xmlns=""/></p></A>',
            ':a a :A ; :p "x<b></b>"^^rdf:XMLLiteral .',
        ),
        ('<A rdf:about="a b"/>', "<http://e/a%20b> a :A ."),
        ('<A rdf:about="a"><p xml:lang="en_GB">x</p></A>', ':a a :A ; :p "x"@en-GB .'),
    ],
)
def test_small_faults_are_warnings_unless_strict(write, turtle, body, triples):
    source = source_of(write("a.rdf", document(body)))
    assert rows_of(source) == turtle(triples)
    assert [notice.position.line for notice, _ in source.tolerated.values()] == [3]
    with pytest.raises(PaloError):
        rows_of(source_of(source.path, strict=True))


@pytest.mark.parametrize(
    "body", ["<A>text</A>", "<A><p><B/><C/></p></A>", "<A><p>x<B/></p></A>", "<A><p></A>"]
)
def test_what_would_lose_data_is_refused(write, body):
    with pytest.raises(PaloError) as raised:
        read(write("a.rdf", document(body)))
    assert raised.value.position.line == 3
