"""Applies a profile to tuples in any encoding, and gives what follows in the same encoding.

Profiles are written over triples, and run on spans where there is time. For every t,
snapshot(close(data), t) = close(snapshot(data, t)). `functional` has the one exception.
"""

from collections.abc import Collection
from dataclasses import dataclass, field

from palo_cli.engine.fixpoint import Observer
from palo_cli.engine.spans import SPAN, joined_up, same_triple, split_lasting
from palo_cli.engine.sql import Relation, as_tuple, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled, union
from palo_cli.model.prefixes import Shortener
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import LOGIC, OWL, RDF
from palo_cli.rules.functional import functional_conflicts, functional_series
from palo_cli.rules.profiles.annotation_axioms import logical_part
from palo_cli.rules.profiles.catalogue import Profile
from palo_cli.rules.profiles.saturation import Saturation, consequences
from palo_cli.rules.profiles.violations import Violation, find_violations
from palo_cli.rules.rule_files import refuse_unliftable
from palo_cli.temporal.codecs.columns import encode_intervals, encode_quadruples
from palo_cli.temporal.decoding import NODE_ENCODINGS, as_one_file, decode
from palo_cli.temporal.holding import events_of, spans_of
from palo_cli.temporal.quintuples import events, has_quintuples, quintuples_of, stamped

_NO_TRIPLES = subquery(f"SELECT {as_tuple(['CAST(0 AS BIGINT)'] * 3)} LIMIT 0")


@dataclass(frozen=True)
class Lifted:
    """A closure over time, as tables."""

    spans: Relation
    """Where triples hold that are not stated to."""
    events: Relation
    """The events that, added to the input, say what holds when."""
    overruled: Relation
    """The `false` events of the input for triples that still follow."""
    conflicts: Relation | None
    """See `functional_conflicts`."""

    def quintuples(self, space: Workspace) -> Relation:
        return quintuples_of(space, self.events)


@dataclass(frozen=True)
class ProfileRun:
    saturation: Saturation
    inferred: TupleSet
    encoding: str = "triples"
    quintuples: str | None = None
    """On timed data, the input in this form."""
    lifted: Lifted | None = None
    restated: TupleSet = field(default_factory=dict)
    """Beside quadruples or intervals, the input's plain triples in that layout."""

    def violations(self) -> list[Violation]:
        found = find_violations(self.saturation)
        if self.lifted and self.lifted.conflicts:
            found += functional_violations(self.saturation.space, self.lifted.conflicts)
        return found


def apply_profile(
    space: Workspace, tuples: TupleSet, profile: Profile, keep: Collection[str], observer: Observer
) -> ProfileRun | None:
    """None if it has no rules, or the tuples are in no layout that says what a triple is."""
    if not profile.rules:
        return None
    encoding, timed, triples = timed_and_plain(space, tuples)
    if not timed:
        if not triples and tuples:
            return None
        given = _seen_by(profile, space, triples or _NO_TRIPLES, timed=False)
        closure = Saturation(space, given, profile, timed=False, keep=keep, observer=observer)
        return ProfileRun(closure, {3: consequences(closure)})
    refuse_unliftable(profile)
    always = {5: stamped(space, triples, 0)} if triples else {}
    quintuples = union({5: timed}, always)[5]
    entered = events(space, quintuples)
    spans = spans_of(space, entered)
    given = _seen_by(profile, space, spans, timed=True)
    closure = Saturation(space, given, profile, timed=True, keep=keep, observer=observer)
    stated = closure.stated if given == spans else spans
    space.db.drop(given)
    lifted = lift(closure, entered)
    restated: TupleSet = {}
    if encoding == "quintuples":
        inferred: TupleSet = {5: lifted.quintuples(space)}
    elif encoding == "quadruples":
        inferred = encode_quadruples(space, lifted.quintuples(space))
        restated = encode_quadruples(space, always[5]) if always else {}
    elif encoding == "intervals":
        inferred = encode_intervals(space, joined_up(space, lifted.spans))
        if triples:
            plain = f"{stated} a SEMI JOIN {triples} b ON {same_triple(space)}"
            restated = encode_intervals(
                space, subquery(f"SELECT {SPAN} FROM {plain} WHERE begins = 0")
            )
    else:
        inferred = _as_nodes(space, lifted, encoding)
    return ProfileRun(closure, inferred, encoding, quintuples, lifted, restated)


def _seen_by(profile: Profile, space: Workspace, rows: Relation, *, timed: bool) -> Relation:
    return logical_part(space, rows, timed=timed) if profile.name == "owl-rl" else rows


def timed_and_plain(
    space: Workspace, tuples: TupleSet
) -> tuple[str, Relation | None, Relation | None]:
    """The encoding that the tuples use, their timed statements as quintuples, and their triples."""
    if has_quintuples(space, tuples):
        return "quintuples", tuples[5], plain_triples(tuples)
    decoded = decode(space, as_one_file(tuples), keep=["fluents"])
    return (
        decoded.encoding,
        decoded.quintuples().get(5),
        plain_triples(decoded.rest if decoded.found else tuples),
    )


def _as_nodes(space: Workspace, lifted: Lifted, encoding: str) -> TupleSet:
    """What follows for a query that looks at the nodes. What always follows needs no node."""
    always = subquery(
        f"SELECT c0, c1, c2 FROM {lifted.spans} WHERE begins = 0 AND ends = {FOREVER}"
    )
    timed = subquery(
        f"SELECT * FROM {lifted.events} a ANTI JOIN {always} b ON {same_triple(space)}"
    )
    return union({3: always}, NODE_ENCODINGS[encoding](space, quintuples_of(space, timed)))


def plain_triples(tuples: TupleSet) -> Relation | None:
    """The triples, with those of named graphs."""
    if 4 not in tuples:
        return tuples.get(3)
    named = subquery(f"SELECT * FROM {tuples[4]} WHERE c3 NOT IN (SELECT id FROM literals)")
    return union({3: named}, {3: tuples[3]} if 3 in tuples else {})[3]


def lift(closure: Saturation, entered: Relation) -> Lifted:
    """`closure` began with the spans of the `entered` events."""
    space, db, same = closure.space, closure.space.db, same_triple(closure.space)
    true, false, error = space.terms.ids([LOGIC.true, LOGIC.false, LOGIC.error])
    with db.joins_as_written():
        inferred = db.create("inferred", f"SELECT * FROM {consequences(closure)}")
    # A triple that is inferred once and for good needs one event, and the input lacks it.
    lasting, changing = split_lasting(space, inferred, beside=closure.stated)
    whole = subquery(f"SELECT {SPAN} FROM {inferred} UNION ALL SELECT {SPAN} FROM {closure.stated}")
    # A `true` at the same instant keeps a statement holding, in spite of its `false`.
    overruled = db.create(
        "overruled",
        f"""SELECT DISTINCT c0, c1, c2, instant FROM {entered} a
            SEMI JOIN {whole} b ON {same} AND instant BETWEEN begins AND ends
            WHERE polarity = {false}""",
    )
    doubtful = [f"SELECT * FROM {events_of(space, changing)}"]
    doubtful += [f"SELECT {mark}, * FROM {overruled}" for mark in (true, error)]
    conflicts = None
    if closure.series:
        # Without equal terms, the closure's own table is all that there is to look at.
        series = functional_series(space, whole) if closure.classes.periods else closure.series
        conflicts = functional_conflicts(space, series, whole)
        doubtful += [
            f"SELECT {error}, c0, c1, {value}, instant FROM {conflicts}"
            for value in ("earlier", "later")
        ]
    checked = db.create(
        "events",
        f"""SELECT * FROM ({union_all(doubtful)}) a ANTI JOIN {entered} b
            ON a.polarity = b.polarity AND a.instant = b.instant AND {same}""",
    )
    events = subquery(
        f"SELECT * FROM {checked} UNION ALL SELECT {true}, c0, c1, c2, begins FROM {lasting}"
    )
    return Lifted(inferred, events, overruled, conflicts)


def functional_violations(space: Workspace, conflicts: Relation) -> list[Violation]:
    short = Shortener(space.prefixes)
    texts = spelled(conflicts, ["c0", "c1", "earlier", "later"], keep=["instant"])
    return [
        Violation(
            "functional",
            f"{short(x)} has {short(later)} for {short(p)} while {short(earlier)} still holds",
            x,
            instant,
            ((p, RDF.type, OWL.FunctionalProperty), (x, p, earlier), (x, p, later)),
        )
        for x, p, earlier, later, instant in space.db.rows(f"{texts} ORDER BY 5, 1, 2, 3, 4")
    ]
