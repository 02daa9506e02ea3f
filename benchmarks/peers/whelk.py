"""py-whelk classifies a file, and writes each class with each superclass, a pair a line."""

import sys
from pathlib import Path

# py-whelk crashes with any py-horned-owl but the one it was built for, which is kept here.
sys.path.insert(0, str(Path(sys.prefix, "whelk")))

import pyhornedowl
import pywhelk

ontology = pyhornedowl.open_ontology_from_file(sys.argv[1])
axioms = pywhelk.create_reasoner(ontology).inferred_axioms()
Path(sys.argv[2]).write_text("".join(f"<{at.sub.first}> <{at.sup.first}>\n" for at in axioms))
