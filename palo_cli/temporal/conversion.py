"""Converts between the encodings of time by way of quintuples, and says what each one loses."""

from collections.abc import Sequence
from dataclasses import dataclass

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, columns, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, spelled, union
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.reading.files_read import note_loss
from palo_cli.model.errors import Notice, PaloError, TupleError, unknown_choice
from palo_cli.model.terms import local_name
from palo_cli.model.vocabulary import LOGIC
from palo_cli.model.wording import counted
from palo_cli.temporal.codecs.columns import encode_intervals, encode_quadruples
from palo_cli.temporal.codecs.fluent_writer import encode_fluents
from palo_cli.temporal.decoding import DECODERS, ENCODINGS, NODE_ENCODINGS, decode
from palo_cli.temporal.holding import events_of, snapshot, spans_of
from palo_cli.temporal.quintuples import events
from palo_cli.temporal.rewriting import rewritten, unit_conversion
from palo_cli.temporal.schema import stamp_triples
from palo_cli.temporal.slices import LOCAL_NAMES


@dataclass(frozen=True)
class Conversion:
    target: str | None = None
    source: str | None = None
    at: int | None = None
    time: int | None = None
    vocabulary: str | None = None
    units: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in (self.target, self.source):
            if name is not None and name not in ENCODINGS:
                raise unknown_choice("encoding", name, ENCODINGS)
        if self.vocabulary is not None and self.vocabulary not in LOCAL_NAMES:
            raise unknown_choice("vocabulary", self.vocabulary, LOCAL_NAMES)
        if self.at is not None and self.goal != "triples":
            raise PaloError(f"--at takes a snapshot as triples, not as {self.goal}")
        if self.vocabulary and self.goal != "fluents":
            raise PaloError(f"--vocabulary goes with --to fluents, not with {self.goal}")

    @property
    def goal(self) -> str | None:
        """The target that is named or that another option implies. None changes no encoding."""
        implied = {
            "triples": self.at is not None,
            "fluents": bool(self.vocabulary),
            "quintuples": self.time is not None or bool(self.source),
        }
        return self.target or next((name for name, given in implied.items() if given), None)


def convert(dataset: Dataset, how: Conversion) -> TupleSet:
    """The dataset in another encoding. What that cannot carry is reported in a warning."""
    space = dataset.space
    change_units = unit_conversion(space, how.units)
    if not how.goal:
        return rewritten(dataset, change_units if how.units else None)
    tuples = _triples_and_quintuples(dataset, how.source)
    if not tuples or (how.goal == "triples" and 5 not in tuples and not how.time):
        return change_units(tuples)
    timed = {5: tuples[5]} if 5 in tuples else {}
    plain = {5: stamp_triples(space, tuples[3], how.time or 0)} if 3 in tuples else {}
    return _encode(space, change_units(union(timed, plain))[5], how.goal, how)


def _encode(space: Workspace, quintuples: Relation, target: str, how: Conversion) -> TupleSet:
    entered = events(space, quintuples)
    if target == "quintuples":
        return {5: quintuples}
    if target in NODE_ENCODINGS:
        return NODE_ENCODINGS[target](space, quintuples)
    if target == "quadruples":
        report_for_quadruples(space, entered)
        return encode_quadruples(space, quintuples)
    spans = spans_of(space, entered)
    if target == "triples":
        holding = snapshot(spans, how.at)
        report_for_snapshot(space, entered, holding)
        return {3: holding}
    report_for_spans(space, entered, spans, target)
    if target == "intervals":
        return encode_intervals(space, spans)
    report_instants(space, spans)
    return encode_fluents(space, spans, how.vocabulary or "towl")


def _triples_and_quintuples(dataset: Dataset, source: str | None) -> TupleSet:
    space = dataset.space
    decoded = decode(space, dataset.stated, only=source)
    timed, rest = decoded.quintuples(), decoded.others
    if (source in DECODERS and source not in decoded.found) or (
        source == "quintuples" and 5 not in rest
    ):
        raise PaloError(
            f"expected the encoding {source}, but no statement of the input uses it",
            help="leave out --from to have the encoding detected",
        )
    for length in sorted(rest.keys() - ({3} if source == "triples" else {3, 4, 5})):
        for row in space.decode({length: rest[length]}):
            expected = "a triple" if source == "triples" else "a tuple of 3 to 5 terms"
            raise TupleError(f"expected {expected}, found {length} terms", row)
    decoded.check_rest()
    merged = {3: _without_graph_names(space, rest[4])} if 4 in rest else {}
    return union(timed, merged, {length: rest[length] for length in rest.keys() - {4}})


def _without_graph_names(space: Workspace, quads: Relation) -> Relation:
    stamped = subquery(f"SELECT * FROM {quads} WHERE c3 IN (SELECT id FROM literals)")
    for row in space.decode({4: stamped}):
        hint = "keep quadruples in a file of their own, and leave out --from"
        raise TupleError("expected the name of a graph, found a time", row, hint)
    graphs = space.db.count(subquery(f"SELECT DISTINCT c3 FROM {quads}"))
    message = f"the names of {counted(graphs, 'graph')} with no logic:ttime were left out"
    note_loss()
    space.warn(Notice(message, help="their statements count as plain triples"))
    return subquery(f"SELECT {listed(columns(3))} FROM {quads}")


_KEEPS_ALL = "quintuples, nary, reified, graphs and star keep everything"


def report_for_quadruples(space: Workspace, events: Relation) -> None:
    lost = _by_polarity(space, events, except_for=[space.terms.id(LOGIC.true)])
    _warn(space, "quadruples can only say true", lost)


def report_for_spans(space: Workspace, events: Relation, spans: Relation, target: str) -> None:
    decisive = space.terms.ids([LOGIC.true, LOGIC.false])
    lost = _by_polarity(space, events, except_for=decisive)
    entered = subquery(f"SELECT * FROM {events} WHERE polarity IN ({listed(decisive)})")
    idle = _count(space, entered) - space.db.count(events_of(space, spans))
    if idle:
        lost.append(f"{counted(idle, 'entry', 'entries')} with no effect on that")
    _warn(space, f"{target} keep only what holds when", lost)


def report_instants(space: Workspace, spans: Relation) -> None:
    if number := space.db.count(subquery(f"FROM {spans} WHERE begins = ends")):
        message = (
            f"{counted(number, 'statement holds', 'statements hold')} for a single instant, "
            "but lint and the tableau want a slice's interval to start before it ends"
        )
        space.warn(Notice(message, help="palo reads such slices back all the same"))


def report_for_snapshot(space: Workspace, events: Relation, holding: Relation) -> None:
    same = same_triple(space)
    decisive = space.terms.ids([LOGIC.true, LOGIC.false])
    entered = f"SELECT * FROM {events} WHERE polarity IN ({listed(decisive)})"
    gone = subquery(f"SELECT * FROM ({entered}) a ANTI JOIN {holding} b ON {same}")
    timed = subquery(
        f"SELECT * FROM ({entered}) a SEMI JOIN {holding} b ON {same} WHERE instant > 0"
    )
    lost = []
    if number := _count(space, timed, columns(3)):
        lost.append(f"the times of {counted(number, 'statement')}")
    if number := _count(space, gone, columns(3)):
        lost.append(f"{counted(number, 'statement')} not holding at that time")
    _warn(space, "triples keep no history", lost + _by_polarity(space, events, decisive))


def _by_polarity(space: Workspace, events: Relation, except_for: Sequence[int]) -> list[str]:
    counts = subquery(f"""SELECT polarity, count(*) AS number
        FROM (SELECT DISTINCT * FROM {events} WHERE polarity NOT IN ({listed(except_for)}))
        GROUP BY polarity""")
    rows = space.db.rows(f"{spelled(counts, ['polarity'], ['number'])} ORDER BY ALL")
    return [counted(number, f"{local_name(polarity)} statement") for polarity, number in rows]


def _count(space: Workspace, events: Relation, by: Sequence[str] = ()) -> int:
    """How many events differ by value, in the given columns or else in all."""
    values = listed(map(space.terms.value_of, by or columns(3)))
    key = values if by else f"{values}, polarity, instant"
    return space.db.count(subquery(f"SELECT DISTINCT {key} FROM {events}"))


def _warn(space: Workspace, reason: str, lost: Sequence[str]) -> None:
    if lost:
        note_loss()
        space.warn(Notice(f"{reason}; left out: {listed(lost)}", help=_KEEPS_ALL))
