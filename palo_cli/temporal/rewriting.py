"""Rewrites data so that what holds at each time stays as it was, up to the rewriting."""

from collections.abc import Callable, Sequence
from functools import cache

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, as_tuple, columns, listed, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Term, is_triple_term, split_triple_term, triple_term
from palo_cli.model.units import Unit, in_unit, unit_named
from palo_cli.model.vocabulary import LOGIC
from palo_cli.model.wording import counted
from palo_cli.temporal.decoding import NODE_ENCODINGS, Decoded, as_one_file, decode
from palo_cli.temporal.holding import spans_of
from palo_cli.temporal.quintuples import (
    POLARITY_IDS,
    TIME_IDS,
    events,
    has_quintuples,
    with_triples_stamped,
)
from palo_cli.temporal.views import working_tuples


def rewritten(dataset: Dataset, edit: Callable[[TupleSet], TupleSet] | None = None) -> TupleSet:
    """The files as one set of tuples, after an edit that can take triples and quintuples.

    The tuples stay as they are written, if one file of them would mean the same. Otherwise
    they are decoded, edited, and written in an encoding that keeps everything.
    """
    space, change = dataset.space, edit or (lambda tuples: tuples)
    if not edit and len(dataset.sources) == 1:
        return dataset.stated
    decoded = decode(space, dataset.stated)
    if decoded.has_quintuples:
        tuples = working_tuples(dataset)
        has_plain = 3 in tuples and space.db.has_rows(tuples[3])
        if not (edit and has_plain):
            return change(tuples)
    elif decoded.found.keys() <= {"fluents"}:
        return change(dataset.stated)
    else:
        tuples = dataset.stated
    as_written, meant = change(tuples), dict(change(_history(decoded)))
    if _hold_alike(space, _history(decode(space, as_one_file(as_written))), meant):
        return as_written
    decoded.check()
    in_rdf = not decoded.has_quintuples and decoded.found.keys() <= {*NODE_ENCODINGS, "fluents"}
    if not in_rdf:
        return meant
    return union(NODE_ENCODINGS[decoded.encoding](space, meant.pop(5)), meant)


def replace_terms(
    space: Workspace, tuples: TupleSet, replacements: Relation, *, keep_history: bool = True
) -> TupleSet:
    """The tuples with each `old` id of a table replaced by its `new` one."""
    replaced = {}
    for length, table in tuples.items():
        names = columns(length)
        new = listed(f"coalesce(to_{name}.new, {name}) AS new_{name}" for name in names)
        joins = " ".join(f"LEFT JOIN {replacements} to_{c} ON to_{c}.old = {c}" for c in names)
        pairs = subquery(f"SELECT {listed(names)}, {new} FROM {table} {joins}")
        if keep_history and length == 5 and has_quintuples(space, tuples):
            pairs = _without_idle_ends(space, _with_one_new_value(space, pairs))
        result = as_tuple(f"new_{name}" for name in names)
        replaced[length] = space.db.create("replaced", f"SELECT DISTINCT {result} FROM {pairs}")
    return replaced


def _with_one_new_value(space: Workspace, pairs: Relation) -> Relation:
    """`"100"` and `"100.0"` are one value, and must stay so though they round differently."""
    if not space.terms.has_respellings:
        return pairs
    one_value = f"PARTITION BY c1, c2, {space.terms.value_of('c3')}"
    first = f"CASE WHEN new_c3 = c3 THEN c3 ELSE min_by(new_c3, c3) OVER ({one_value}) END"
    return subquery(f"SELECT * REPLACE ({first} AS new_c3) FROM {pairs}")


def _without_idle_ends(space: Workspace, pairs: Relation) -> Relation:
    """Where two statements become one, a `false` of one must not end it while the other holds."""
    db, terms, false = space.db, space.terms, space.terms.id(LOGIC.false)
    old, new = columns(4)[1:], ["new_c1", "new_c2", "new_c3"]

    def same(names: list[str]) -> str:
        return terms.same(*([f"{row}.{name}" for name in names] for row in "ab"))

    pairs = db.create("pairs", f"SELECT * FROM {pairs}")
    rivals = db.create(
        "rivals",
        f"""SELECT * FROM {pairs} a SEMI JOIN (SELECT * FROM {pairs} WHERE c0 = {false}) b
            ON {same(new)} AND NOT ({same(old)})""",
    )
    if not db.has_rows(rivals):
        return pairs
    holding = f"""(SELECT a.*, begins, ends FROM {rivals} a
        JOIN {spans_of(space, events(space, rivals))} b
            ON {terms.same(columns(4, "a")[1:], columns(3, "b"))})"""
    return subquery(f"""SELECT a.* FROM (SELECT * FROM {pairs} LEFT JOIN {TIME_IDS} ON id = c4) a
        ANTI JOIN {holding} b ON {same(new)} AND NOT ({same(old)})
            AND a.c0 = {false} AND instant BETWEEN begins AND ends""")


def _history(decoded: Decoded) -> TupleSet:
    return with_triples_stamped(
        decoded.space, union(decoded.quintuples(quiet=True), decoded.others)
    )


def _hold_alike(space: Workspace, one: TupleSet, other: TupleSet) -> bool:
    def spans(tuples: TupleSet) -> Relation | None:
        timed = (
            subquery(f"SELECT * FROM {tuples[5]} WHERE c0 IN {POLARITY_IDS}")
            if 5 in tuples
            else None
        )
        return timed and spans_of(space, events(space, timed))

    if not (first := spans(one)) or not (second := spans(other)):
        return False
    same = f"{same_triple(space)} AND a.begins = b.begins AND a.ends = b.ends"
    differs = space.db.has_rows(subquery(f"SELECT * FROM {first} a ANTI JOIN {second} b ON {same}"))
    return not differs and space.db.count(first) == space.db.count(second)


def unit_conversion(space: Workspace, names: Sequence[str]) -> Callable[[TupleSet], TupleSet]:
    """An edit that puts each measurement in the named unit of its dimension, if one is named."""
    targets = _one_for_each_dimension(space, names)

    @cache
    def replacements() -> Relation | None:
        """Asked for after decoding, which finds the measurements inside triple terms."""
        changes = [change for target in targets for change in _changes(space, target)]
        if not changes:
            return None
        texts = space.db.create_from_rows("changes", {"old": "BIGINT", "new": "VARCHAR"}, changes)
        return space.encode_table(texts, ["new"])

    return lambda tuples: replace_terms(space, tuples, ids) if (ids := replacements()) else tuples


def _one_for_each_dimension(space: Workspace, names: Sequence[str]) -> list[Unit]:
    chosen: dict[Term, Unit] = {}
    for name in names:
        unit = unit_named(name, space.units, space.prefixes)
        if (other := chosen.setdefault(unit.dimension, unit)) != unit:
            short = Shortener(space.prefixes)
            both = f"{short(other.datatype)} and {short(unit.datatype)}"
            raise PaloError(f"{both} measure the same dimension", help="give only one of them")
    return list(chosen.values())


def _changes(space: Workspace, target: Unit) -> list[tuple[str, Term]]:
    """The id and the new text of each term that is, or quotes, a measurement to convert."""
    others = [
        unit.datatype
        for unit in space.units.values()
        if unit.dimension == target.dimension and unit != target
    ]
    found = [
        (old, text, _converted(space, text, target))
        for datatype in others
        for old, text in space.db.rows(
            "SELECT id, text FROM terms WHERE contains(text, ?)", [f'"^^{datatype}']
        )
    ]
    if unread := sorted(text for _, text, new in found if new == text):
        example = Shortener(space.prefixes)(unread[0])
        message = f"no number to convert in {counted(len(unread), 'value')}, such as {example}"
        space.warn(Notice(message))
    return [(str(old), new) for old, text, new in found if new != text]


def _converted(space: Workspace, term: Term, target: Unit) -> Term:
    if not is_triple_term(term):
        return in_unit(term, target, space.units)
    subject, predicate, value = split_triple_term(term)
    return triple_term(subject, predicate, _converted(space, value, target))
