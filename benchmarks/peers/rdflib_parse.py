"""rdflib parses files into one graph, and does nothing with it."""

import sys

from rdflib import Graph

graph = Graph()
for name in sys.argv[1:]:
    graph.parse(name)
