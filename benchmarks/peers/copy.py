"""The copy baseline: pyoxigraph parses a file and writes it again."""

import sys

import pyoxigraph

pyoxigraph.serialize(pyoxigraph.parse(path=sys.argv[1]), sys.argv[2])
