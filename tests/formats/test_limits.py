import gzip
import os
import resource
import subprocess
import sys

import pytest

from tests.formats.graphs import PREFIXES

LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
CHAIN = "".join(f'<!ENTITY e{n + 1} "&e{n};">' for n in range(5000))
XML = '<!DOCTYPE A [<!ENTITY e0 "{}">{}]><A xmlns="http://e/"><p>{}</p></A>'
DEEP = 20_000

PAST_A_LIMIT = {
    "laughs.rdf": ("entity expansion", lambda: XML.format("ha", LAUGHS, "&e12;")),
    "wide.rdf": ("entity expansion", lambda: XML.format("a" * 50_000, "", "&e0;" * 50_000)),
    "chain.rdf": ("entity expansion", lambda: XML.format("a", CHAIN, "&e5000;")),
    "deep.rdf": ("nesting depth", lambda: '<A xmlns="http://e/">' + "<p><A>" * DEEP),
    "deep.ttl": ("nesting depth", lambda: f"{PREFIXES} :a :p {'[ :p ' * DEEP}"),
    "quoted.ttl": ("nesting depth", lambda: f"{PREFIXES} :a :p {'<<( :a :p ' * DEEP}"),
    "deep.tuples": ("nesting depth", lambda: f"a b {'<<( a b ' * DEEP}"),
    "deep.jsonld": ("nesting depth", lambda: '{"http://e/p": ' * DEEP),
    "deep.ofn": ("nesting depth", lambda: "Ontology(" + "ObjectComplementOf(" * DEEP),
    "deep.omn": ("nesting depth", lambda: "Class: A SubClassOf: " + "r some (" * DEEP),
    "deep.owx": ("nesting depth", lambda: '<Ontology xmlns="a:">' + "<ObjectComplementOf>" * DEEP),
    "long.tuples": ("term length", lambda: f'a b "{"x" * 17_000_000}"'),
    "long.ttl": ("term length", lambda: f'{PREFIXES} :a :p "{"x" * 17_000_000}" .'),
    "long.rdf": ("term length", lambda: XML.format("", "", "x" * 17_000_000)),
    "tag.rdf": ("term length", lambda: f'<A xmlns="a:" about="{"x" * 18_000_000}"/>'),
    "long.ofn": ("term length", lambda: f'Ontology(Annotation(<a:b> "{"x" * 17_000_000}"))'),
    "wide.tuples": ("tuple length", lambda: "a " * 100_000),
    "bomb.ttl.gz": ("gzip expansion", lambda: gzip.compress(b" " * 2**20) * 2000),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_the_limit_is_named(palo, write, name):
    limit, content = PAST_A_LIMIT[name]
    message = palo("convert", write(name, content()), code=2).err
    assert f"the limit on {limit} was reached" in message
    assert name in message


@pytest.mark.parametrize("format_name", ["ofn", "owx", "omn"])
def test_deep_expressions_within_the_limit_survive(palo, write, format_name):
    nested = "ObjectComplementOf(" * 490 + "<a:b>" + ")" * 490
    text = f"Ontology(Declaration(Class(<a:a>)) SubClassOf(<a:a> {nested}))"
    out = palo("convert", write("a.ofn", text), "-f", format_name).out
    assert nested in palo("convert", write(f"b.{format_name}", out), "-f", "ofn").out


def test_a_full_disk_leaves_the_old_file(write):
    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    data = write("a.tuples", "".join(f"a{number} b c\n" for number in range(1500)))
    target = write("out/a.nt", "precious")
    command = [sys.executable, "-m", "palo_cli", "convert", data, "-o", target]
    done = subprocess.run(command, preexec_fn=fill_the_disk, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n") <= 2) == (2, True), done.stderr
    assert [path.read_text() for path in target.parent.iterdir()] == ["precious"]


def test_a_closed_pipe_is_no_error_message(write):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "palo_cli", "convert", write("a.tuples", "a b c")]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.stderr == b""
