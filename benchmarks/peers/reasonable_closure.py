"""reasonable closes an N-Triples file under its part of OWL 2 RL and writes the result."""

import sys

import rdflib
import reasonable

reasoner = reasonable.PyReasoner()
reasoner.load_file(sys.argv[1])


def spelled(node: rdflib.term.Node) -> str:
    text = node.n3()
    return text[2:-2].replace("\n", "\\n") if text.startswith('"""') else text


with open(sys.argv[2], "w", encoding="utf-8") as file:  # noqa: PTH123
    file.writelines(" ".join(map(spelled, triple)) + " .\n" for triple in reasoner.reason())
