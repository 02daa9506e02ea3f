"""The bundled ontologies, read with rdflib and not with palo's own readers."""

from functools import cache
from pathlib import Path

from rdflib import DCTERMS, OWL, RDF, RDFS, SKOS, XSD, Graph, Namespace, URIRef

ROOT = Path(__file__).parents[2]

BASE = "http://www.dfki.de/lt/onto/"
NAMESPACES = {
    "upper": (UPP := Namespace(BASE + "common/upper.owl#")),
    "dit": (DIAL := Namespace(BASE + "common/dialogue.owl#")),
    "time": (TIME := Namespace(BASE + "common/time.owl#")),
    "logic": (LOGIC := Namespace(BASE + "common/logic.owl#")),
    "domain": (DOM := Namespace(BASE + "pal/domain.owl#")),
    "sem": (SEM := Namespace(BASE + "pal/semantics.owl#")),
    "goal": (GOAL := Namespace(BASE + "pal/dmgoals.owl#")),
    "pal": (PAL := Namespace(BASE + "pal/pal.owl#")),
}
SEVEN = [name for name in NAMESPACES if name != "pal"]
PREFIXES = {
    "upp": UPP, "dial": DIAL, "time": TIME, "logic": LOGIC, "dom": DOM, "sem": SEM,
    "goal": GOAL, "": PAL, "rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD,
}  # fmt: skip
TIME_CLASSES = {TIME.SynchronicProperty, TIME.DiachronicProperty}
BORROWED = (DCTERMS.description, DCTERMS.source, DCTERMS.title, SKOS.definition)
PROPERTY_KINDS = (OWL.ObjectProperty, OWL.DatatypeProperty, RDF.Property)


@cache
def module(name):
    return Graph().parse(ROOT / "ontologies" / name / f"{name}.ttl")


@cache
def merged():
    return sum(map(module, NAMESPACES), Graph())


def turtle(text):
    header = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
    return Graph().parse(data=header + text, format="turtle")


def term(name):
    prefix, local = name.split(":")
    return URIRef(f"{PREFIXES[prefix]}{local}")


def ontology(name):
    return URIRef(NAMESPACES[name].removesuffix("#"))


def terms(name):
    own = {s for s in module(name).subjects() if isinstance(s, URIRef)}
    return own - {ontology(name), *BORROWED}


def declared(graph, *kinds):
    return {s for kind in kinds for s in graph.subjects(RDF.type, kind) if isinstance(s, URIRef)}


def mentioned(graph):
    nodes = {getattr(node, "datatype", node) for triple in graph for node in triple}
    return {node for node in nodes if isinstance(node, URIRef)}


def below(parent):
    return set(merged().transitive_subjects(RDFS.subClassOf, parent)) - {parent}


def prerequisites(goal):
    return set(module("goal").objects(goal, GOAL.requiresAsClass))
