"""rdflib parses a file and writes it again as N-Triples."""

import sys

from rdflib import Graph

Graph().parse(sys.argv[1]).serialize(sys.argv[2], format="nt", encoding="utf-8")
