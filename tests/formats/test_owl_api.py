"""The OWL API loads what palo writes, and finds the axioms that it finds in the original.

The public ontologies are a seeded sample, unless `PALO_ALL_ONTOLOGIES=1` asks for all.
"""

import os
import re
import shutil
from pathlib import Path
from random import Random

import pytest

from benchmarks.owl_api_comparison import axioms, outline
from benchmarks.peers.owl_api import Refused, owl_api
from benchmarks.random_owl import random_ontology
from palo_cli.model.vocabulary import BUILT_IN_ANNOTATIONS
from tests.formats import public_ontologies
from tests.formats.owl_api_differences import SYNTAXES, differences
from tests.formats.public_ontologies import catalog_of, entries, usual_extension

pytestmark = pytest.mark.owlapi

RDF = ("owl", "ttl", "nt", "nq", "trig", "jsonld")
INVALID_TURTLE = (
    r"primer.turtle|units/units.ttl|/(dht22|ip68|seismograph-sosa|tree-height-sosa).ttl"
)
IN_BULK = r"/(fibo|emmo|liebig|robot|examples|samples)/|university0|conclusions|fbbt-simple"


def chosen_ontologies():
    """Of the folders that have many similar files, the sample takes one in six."""
    names = public_ontologies.ontology_names()
    if os.environ.get("PALO_ALL_ONTOLOGIES"):
        return names
    return [n for n in names if not re.search(IN_BULK, n) or Random(n).random() < 1 / 6]


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("java")


@pytest.fixture(scope="module")
def ask(scratch):
    with owl_api(scratch) as function:
        yield function


@pytest.fixture(scope="module")
def unpacked(shared, tmp_path_factory):
    return public_ontologies.unpack(tmp_path_factory.mktemp("ontologies"))


def under_its_extension(path, folder):
    """The driver goes by the extension, and takes any that it does not know for RDF/XML."""
    own = usual_extension(path)
    if own == "owl" or path.suffix == f".{own}":
        return path
    return Path(shutil.copy(path, folder / f"{path.stem}.{own}"))


def imports_at_hand(ask, path, catalog, scratch):
    """IRIs and files in turn, for all the direct and indirect imports that the catalog has."""
    supplied, found, pending = entries(catalog), {}, [path]
    while pending:
        text = outline(ask, under_its_extension(pending.pop(), scratch), scratch).read_text("utf-8")
        for name in re.findall(r"^Import\(<(.*)>\)", text, re.M):
            file = supplied.get(name)
            if file and name not in found and not re.search(INVALID_TURTLE, file.as_posix()):
                found[name] = outline(ask, under_its_extension(file, scratch), scratch)
                pending.append(file)
    return [each for pair in found.items() for each in pair]


@pytest.fixture
def compare(ask, palo, scratch, tmp_path):
    def check(original, extensions, catalog=None):
        import fastobo

        imports = imports_at_hand(ask, original, catalog, scratch) if catalog else []
        options = ["--catalog", catalog] if imports else []
        before = axioms(ask, under_its_extension(original, tmp_path), tmp_path, imports)
        copies, warned = {}, {}
        for extension in dict.fromkeys(["ofn", *extensions]):
            copy = tmp_path / f"copy.{extension}"
            warned[extension] = palo("convert", original, *options, "-o", copy).err
            for each in [[], imports] if imports else [[]]:
                copies[extension, len(each) // 2] = axioms(ask, copy, tmp_path, each)
            if extension == "obo":
                fastobo.load(str(copy))
        found = differences(original.as_posix(), usual_extension(original), before, copies, warned)
        assert not found, "\n".join(found)

    return check


@pytest.mark.parametrize("seed", range(40))
def test_random_ontologies(compare, write, seed):
    original = write("random.ofn", random_ontology(seed, declared=bool(seed % 2)))
    compare(original, SYNTAXES)


@pytest.mark.parametrize("seed", range(20))
def test_random_ontologies_as_rdf(compare, write, seed):
    text = random_ontology(seed, declared=bool(seed % 2), nested=False)
    # From RDF, it moves nested annotations and those of owl:inverseOf to whatever axiom comes next.
    text = re.sub(r"InverseObjectProperties\(.*(Annotation|ObjectInverseOf).*", "", text)
    original = write("random.ofn", text)
    compare(original, RDF if seed < 3 else RDF[:1])


def test_built_in_names_and_anonymous_individuals(compare, write):
    notes = "".join(f'AnnotationAssertion({name} :A "x")' for name in BUILT_IN_ANNOTATIONS)
    text = f"""Prefix(:=<http://e/>) Ontology(<http://e/o> {notes}
        SubObjectPropertyOf(owl:bottomObjectProperty owl:topObjectProperty)
        SubDataPropertyOf(owl:bottomDataProperty owl:topDataProperty)
        DisjointClasses(:A owl:Nothing) EquivalentClasses(:B owl:Thing)
        DataPropertyRange(:d DataUnionOf(owl:real rdf:PlainLiteral xsd:date xsd:float xsd:double))
        ObjectPropertyAssertion(:r _:a _:b) AnnotationAssertion(:n _:a _:c)
        ClassAssertion(ObjectHasValue(:r _:b) _:a))"""
    compare(write("a.ofn", text), SYNTAXES)


def test_every_tag_of_obo(compare):
    compare(Path(__file__).parent / "samples/every_tag.obo", (*SYNTAXES, "owl"))


@pytest.mark.parametrize("name", chosen_ontologies())
def test_public_ontologies(compare, palo, unpacked, name):
    original = unpacked / name
    if re.search(INVALID_TURTLE, name):
        assert "expected Turtle" in palo("convert", original, code=2).err
        return
    if name.endswith("primer.manchestersyntax.txt"):
        # The OWL API refuses the original, so it gets palo's reading of it.
        with pytest.raises(Refused):
            compare(original, ())
        palo("convert", unpacked / name, "-o", original := original.with_suffix(".ofn"))
    # From RDF to RDF the triples stay the same, which test_round_trips.py checks.
    as_rdf = ["owl"] * (usual_extension(original) in SYNTAXES)
    compare(original, [*SYNTAXES, *as_rdf], catalog_of(original))
