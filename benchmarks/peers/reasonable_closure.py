"""reasonable closes an N-Triples file under its part of OWL 2 RL and writes the result."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import rdflib
import reasonable

reasoner = reasonable.PyReasoner()
with TemporaryDirectory() as folder:
    # It goes by the extension and knows only Turtle, of which N-Triples is a part.
    turtle = Path(folder, "input.ttl")
    turtle.symlink_to(Path(sys.argv[1]).absolute())
    reasoner.load_file(str(turtle))


def spelled(node: rdflib.term.Node) -> str:
    text = node.n3()
    return text[2:-2].replace("\n", "\\n") if text.startswith('"""') else text


with Path(sys.argv[2]).open("w", encoding="utf-8") as file:
    file.writelines(" ".join(map(spelled, triple)) + " .\n" for triple in reasoner.reason())
