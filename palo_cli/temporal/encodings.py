"""Converts between the encodings of time, by way of quintuples."""

from dataclasses import dataclass

from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.model.errors import PaloError, unknown_choice
from palo_cli.model.vocabulary import OWL, RDF, RDFS, TIME
from palo_cli.temporal.holding import snapshot, spans_of
from palo_cli.temporal.nary import decode_nary, encode_nary
from palo_cli.temporal.quintuples import events, stamped

ENCODINGS = ("triples", "quintuples", "nary")


@dataclass(frozen=True)
class Conversion:
    target: str | None = None
    source: str | None = None
    at: int | None = None
    time: int = 0


def convert(space: Workspace, tuples: TupleSet, how: Conversion) -> TupleSet:
    for name in (how.target, how.source):
        if name and name not in ENCODINGS:
            raise unknown_choice("encoding", name, ENCODINGS)
    target = how.target or ("triples" if how.at is not None else None)
    if not target:
        return tuples
    decoded = decode_nary(space, tuples) if how.source in (None, "nary") else tuples
    if decoded.keys() - {3, 5}:
        raise PaloError("expected triples or quintuples")
    timed = {5: decoded[5]} if 5 in decoded else {}
    if 3 in decoded:
        schema, facts = _split_schema(space, decoded[3])
        timed = dict(
            union(timed, {5: stamped(space, schema, 0)}, {5: stamped(space, facts, how.time)})
        )
    if target == "quintuples" or not timed:
        return timed
    if target == "nary":
        return encode_nary(space, timed[5])
    return {3: snapshot(spans_of(space, events(space, timed[5])), how.at)}


def _split_schema(space: Workspace, triples: str) -> tuple[str, str]:
    """What is said about classes, properties and ontologies, and the rest."""
    builtin = " OR ".join(f"starts_with(text, '<{space}')" for space in (RDF, RDFS, OWL, TIME))
    individual = space.terms.ids([OWL.NamedIndividual, OWL.Thing])
    subjects = f"""(SELECT c0 FROM {triples} WHERE c1 = {space.terms.id(RDF.type)}
        AND c2 IN (SELECT id FROM terms WHERE {builtin}) AND c2 NOT IN {tuple(individual)})"""
    return (
        f"(SELECT * FROM {triples} WHERE c0 IN {subjects})",
        f"(SELECT * FROM {triples} WHERE c0 NOT IN {subjects})",
    )
