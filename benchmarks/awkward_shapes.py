"""Ontologies of awkward shapes, at any size. In each, `:C0` is a class and `:i0` an individual."""

from collections.abc import Callable, Iterator
from pathlib import Path

NAMESPACE = "http://example.org/growth#"
PREFIXES = f"""@prefix : <{NAMESPACE}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
_START = """<http://example.org/growth> a owl:Ontology .
:p a owl:ObjectProperty . :C0 a owl:Class . :Top a owl:Class . :i0 a :C0 .
"""
_SOME = "[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom {} ]"


def _class(number: int, *parents: int | str) -> str:
    above = [f":C{each}" if isinstance(each, int) else each for each in parents]
    links = "".join(f" ; rdfs:subClassOf {each}" for each in above)
    return f':C{number} a owl:Class ; rdfs:label "class {number}"{links} .'


def _names(letter: str, size: int) -> str:
    return " ".join(f":{letter}{number}" for number in range(1, size))


def _chain(size: int) -> Iterator[str]:
    yield from (_class(n, n + 1) for n in range(size))
    yield _class(size, ":Top")


def _cycle(size: int) -> Iterator[str]:
    return (_class(n, (n + 1) % size) for n in range(size))


def _children(size: int) -> Iterator[str]:
    return (_class(n, 0) for n in range(1, size))


def _parents(size: int) -> Iterator[str]:
    yield from (_class(n, ":Top") for n in range(1, size))
    yield _class(0, *range(1, size))


def _ladder(size: int) -> Iterator[str]:
    """Each rung has two classes, and each of those is below both classes of the next rung."""
    yield from (_class(n, n // 2 * 2 + 2, n // 2 * 2 + 3) for n in range(size))
    yield from (_class(n, ":Top") for n in (size, size + 1))


def _equivalents(size: int) -> Iterator[str]:
    return (f"{_class(n)} :C{n + 1} owl:equivalentClass :C{n} ." for n in range(size))


def _lists(size: int) -> Iterator[str]:
    yield from map(_class, range(size))
    yield f":C0 owl:equivalentClass [ a owl:Class ; owl:unionOf ({_names('C', size)}) ] ."
    yield f"[] a owl:AllDisjointClasses ; owl:members ({_names('C', size)}) ."
    yield f"[] a owl:AllDifferent ; owl:distinctMembers ({_names('i', size)}) ."


def _lookalikes(size: int) -> Iterator[str]:
    """Blank nodes that no content tells apart: twins, a ring, and the cells of a list."""
    yield from (':i0 :p [ a :C0 ; rdfs:label "twin" ] .' for _ in range(size // 2))
    yield from (f"_:genid{n} :p _:genid{(n + 1) % size} ." for n in range(size))
    yield f":i0 rdfs:seeAlso ({' :i0' * (size // 2)} ) ."


def _restriction(size: int) -> Iterator[str]:
    return (_class(n, _SOME.format(":Top")) for n in range(size))


def _properties(size: int) -> Iterator[str]:
    for n in range(size):
        yield f":p{n} a owl:ObjectProperty ; rdfs:domain :C0 ; rdfs:subPropertyOf :p{n + 1} ."
        yield f":i0 :p{n} :i{n} ."


def _prefixes(size: int) -> Iterator[str]:
    yield from (f"@prefix n{n}: <http://example.org/{n}/> ." for n in range(size))
    for n in range(size):
        yield f"n{n}:C a owl:Class ; rdfs:subClassOf :C0 ; n{n}:note {n} ."
        yield f"n{n}:C <http://example.org/undeclared/{n}/note> {n} ."


def _annotations(size: int) -> Iterator[str]:
    yield _class(0, ":Top")
    yield "[] a owl:Axiom ; owl:annotatedSource :C0 ; owl:annotatedProperty rdfs:subClassOf ;"
    yield from (f'rdfs:comment "note {n}" ;' for n in range(size))
    yield "owl:annotatedTarget :Top ."
    yield from (f':C0 rdfs:comment "remark {n}" ; rdfs:label "name {n}" .' for n in range(size))


def _literals(size: int) -> Iterator[str]:
    words = 'a \\"word\\" <&> ! {é} [\\\\]\\n' * (size * 5)
    yield f':C0 rdfs:label "{words}" ; rdfs:comment "{"x" * 100 * size}", "a{" " * 100 * size}b" .'


def _guarded(size: int) -> Iterator[str]:
    """A chain, and axioms that could clash but do not."""
    yield from _chain(size)
    yield ":Top owl:disjointWith :Other . :p a owl:FunctionalProperty ; rdfs:domain :C0 ."
    yield "[] a owl:AllDisjointClasses ; owl:members (:Top :Left :Right) ."


def _clash(size: int) -> Iterator[str]:
    """A chain with an unsatisfiable class under it."""
    yield from _chain(size)
    yield ":Top owl:disjointWith :Other . :Empty rdfs:subClassOf :C0, :Other ."


def _disjoints(size: int) -> Iterator[str]:
    return (f"{_class(n, ':Top')} :C{n} owl:disjointWith :C{n + 1} ." for n in range(size))


def _concepts(size: int) -> Iterator[str]:
    yield "@prefix skos: <http://www.w3.org/2004/02/skos/core#> ."
    for n in range(size):
        yield f':i{n} a skos:Concept ; skos:prefLabel "idea {n}"@en ; skos:broader :i{n + 1} ;'
        yield f"skos:related :j{n} ; skos:exactMatch :k{n}, :k{n + 1} ."


def _slips(size: int) -> Iterator[str]:
    """Each class has findings, and one of them is fixable."""
    yield ":n a owl:DatatypeProperty ; rdfs:range xsd:integer ."
    for n in range(size):
        yield f':C{n}s a owl:Class ; rdfs:label " same" ; rdfs:subClassOf :C{n}z, :Top{n}most .'
        yield f':i{n} :n "{n}", "x"^^xsd:integer ; rdfs:lable "{n}" .'


def _constraints(size: int) -> Iterator[str]:
    yield "@prefix sh: <http://www.w3.org/ns/shacl#> ."
    yield from _chain(size)
    yield ":S a sh:NodeShape ; sh:targetClass :Top ; sh:property [ sh:path :p ; sh:class :C0 ] ,"
    yield f"[ sh:path :q ; sh:minCount 1 ], [ sh:path :p ; sh:in ({_names('i', size)}) ] ."
    yield from (f":i{n} a :C{n} ; :p :i{n + 1} ." for n in range(size))


def _files(size: int) -> Iterator[str]:
    return (_class(n, n // 2) for n in range(1, size // 10))


SHAPES: dict[str, Callable[[int], Iterator[str]]] = {
    each.__name__[1:]: each
    for each in (
        *(_chain, _cycle, _children, _parents, _ladder, _equivalents, _lists, _lookalikes),
        *(_restriction, _properties, _prefixes, _annotations, _literals, _files),
        *(_guarded, _clash, _disjoints, _concepts, _slips, _constraints),
    )
}


def write_shape(shape: str, size: int, folder: Path) -> Path:
    """A Turtle file or, for `files`, a folder of modules in which each imports another."""
    folder.mkdir(parents=True, exist_ok=True)
    if shape != "files":
        path = folder / "shape.ttl"
        path.write_text(PREFIXES + _START + "\n".join(SHAPES[shape](size)) + "\n", "utf-8")
        return path
    (modules := folder / "modules").mkdir()
    (modules / "0.ttl").write_text(PREFIXES + _START)
    for n, text in enumerate(_files(size), 1):
        header = f":m{n} a owl:Ontology ." + f" :m{n} owl:imports :m{n - 1} ." * (n > 1)
        (modules / f"{n}.ttl").write_text(f"{PREFIXES}{header} :C{n} rdfs:seeAlso [] . {text}\n")
    return modules
