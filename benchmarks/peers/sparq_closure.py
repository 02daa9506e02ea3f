"""Loads N-Triples into sparq: python -m benchmarks.peers.sparq_closure DATA [OUTPUT]

With an output, it closes them under OWL 2 RL and writes JSON, its fastest format.
"""

import sys
from pathlib import Path

import sparq

if __name__ == "__main__":
    graph = sparq.Graph.load(Path(sys.argv[1]))
    if sys.argv[2:]:
        graph.reason("owl")
        Path(sys.argv[2]).write_text(graph.query_json("SELECT * { ?s ?p ?o }"), "utf-8")
    else:
        print(graph.ask("ASK { ?s ?p ?o }"))
