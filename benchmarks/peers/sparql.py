"""Answers a SELECT query as TSV: python -m benchmarks.peers.sparql PEER QUERY DATA OUTPUT"""

import sys
from pathlib import Path


def with_rdflib(query: str, data: str) -> list[list[str]]:
    import rdflib

    rdflib.NORMALIZE_LITERALS = False
    return [[term.n3() for term in row] for row in rdflib.Graph().parse(data).query(query)]


def with_oxigraph(query: str, data: str) -> list[list[str]]:
    import pyoxigraph

    store = pyoxigraph.Store()
    store.bulk_load(path=data)
    return [list(map(str, row)) for row in store.query(query)]


if __name__ == "__main__":
    peer, query, data, output = sys.argv[1:]
    rows = {"rdflib": with_rdflib, "oxigraph": with_oxigraph}[peer](Path(query).read_text(), data)
    Path(output).write_text("".join("\t".join(row) + "\n" for row in rows))
