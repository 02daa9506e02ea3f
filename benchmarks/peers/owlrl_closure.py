"""owlrl closes an N-Triples file under OWL 2 RL and writes the legal triples of the result."""

import sys

import owlrl
import rdflib

rdflib.NORMALIZE_LITERALS = False
labels: dict[str, rdflib.BNode] = {}
graph = rdflib.Graph().parse(sys.argv[1], format="nt", bnode_context=labels)
owlrl.DeductiveClosure(owlrl.OWLRL_Semantics, improved_datatypes=False).expand(graph)

written = {node: rdflib.BNode(label) for label, node in labels.items()}
result = rdflib.Graph()
for triple in graph:
    if not isinstance(triple[0], rdflib.Literal):
        result.add(tuple(written.get(node, node) for node in triple))
result.serialize(sys.argv[2], format="nt", encoding="utf-8")
