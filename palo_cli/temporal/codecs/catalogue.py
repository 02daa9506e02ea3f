"""The names of the encodings, and their readers in the order in which they are tried."""

from palo_cli.temporal.codecs.columns import decode_intervals, decode_quadruples
from palo_cli.temporal.codecs.decoding import Decoder
from palo_cli.temporal.codecs.fluent_reader import decode_fluents
from palo_cli.temporal.codecs.graphs import decode_graphs
from palo_cli.temporal.codecs.nary import decode_nary
from palo_cli.temporal.codecs.reified import decode_reified
from palo_cli.temporal.codecs.star import decode_star

# Any node may have an rdf:value and be linked to, so nary comes after the other three.
DECODERS: dict[str, Decoder] = {
    "quadruples": decode_quadruples,
    "intervals": decode_intervals,
    "reified": decode_reified,
    "star": decode_star,
    "graphs": decode_graphs,
    "nary": decode_nary,
    "fluents": decode_fluents,
}

ENCODINGS = ("triples", "quintuples", *DECODERS)
