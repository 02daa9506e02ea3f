"""Updates of files and of histories. In a history, DELETE invalidates and INSERT enters."""

from palo_cli.engine.sql import Relation, as_tuple, columns, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset
from palo_cli.languages.sparql.dataset import no_tuples
from palo_cli.languages.sparql.updates import Modify, Update, updated
from palo_cli.model.errors import Notice, PaloError
from palo_cli.model.prefixes import Shortener
from palo_cli.model.time import parse_time, timestamp
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.decoding import NODE_ENCODINGS, decode
from palo_cli.temporal.quintuples import events, has_quintuples, stamped
from palo_cli.temporal.views import state_at, working_tuples


def updated_files(
    update: Update, dataset: Dataset, time: int | None, *, by_value: bool = True
) -> TupleSet:
    """All that the files state, after the update. Timed data keeps its past."""
    space = dataset.space
    tuples = working_tuples(dataset, update.view.keep)
    snapshots = _snapshots(update, space, tuples)
    if not has_quintuples(space, tuples):
        if time is not None:
            space.warn(Notice("--time was left out, since the files have no times"))
        after = updated(update, space, tuples, beside=snapshots, by_value=by_value)
        return _with_rows(space, {**tuples, **after})
    time = parse_time("now") if time is None else time
    before = state_at(space, tuples, time)
    after = updated(update, space, before, beside=_past(update, snapshots), by_value=by_value)
    ended, begun = _changes(space, before, after)
    true, false, stamp = space.terms.ids([LOGIC.true, LOGIC.false, timestamp(time)])
    for polarity, changed, verb in ((true, ended, "entered"), (false, begun, "invalidated")):
        then = f"(FROM {events(space, tuples[5])} WHERE polarity = {polarity} AND instant = {time})"
        same = space.terms.same(columns(3, "a"), columns(3, "b"))
        for row in space.decode({3: subquery(f"FROM {changed} a SEMI JOIN {then} b ON {same}")}):
            message = f"{Shortener(space.prefixes).row(row)} was {verb} at that same time"
            raise PaloError(message, help="give a later --time")
    ends = as_tuple([f"{false}::BIGINT", *columns(3), f"{stamp}::BIGINT"])
    changes = union({5: subquery(f"SELECT {ends} FROM {ended}")}, {5: stamped(space, begun, time)})
    result = dict(_with_rows(space, union({**tuples, 4: after[4]}, changes)))
    decoded = decode(space, dataset.stated, ["fluents"])
    if decoded.found and not decoded.has_quintuples and decoded.found.keys() <= {*NODE_ENCODINGS}:
        return union(NODE_ENCODINGS[decoded.encoding](space, result.pop(5)), result)
    return result


def changes_to_store(
    update: Update, dataset: Dataset, quintuples: Relation, time: int, *, by_value: bool = True
) -> tuple[Relation, Relation]:
    """The triples that end and those that begin, in a store's quintuples at a time.

    WHERE also sees the other files of the dataset.
    """
    space, everything = dataset.space, working_tuples(dataset)
    before = {3: state_at(space, {5: quintuples}, time).get(3) or no_tuples(3)}
    beside = _past(update, _snapshots(update, space, everything))
    if len(dataset.sources) > 1:
        beside = union(beside, space.difference(state_at(space, everything, time), before))
    after = updated(update, space, before, beside=beside, by_value=by_value)
    if space.db.has_rows(after[4]):
        raise PaloError("a store has no named graphs", help="insert into the default graph")
    return _changes(space, before, after)


def _snapshots(update: Update, space: Workspace, tuples: TupleSet) -> TupleSet:
    for operation in update.operations:
        rows = [*operation.deleted, *operation.inserted] if isinstance(operation, Modify) else []
        for name in (name for row in rows for name in row[3:] if name in update.view.snapshots):
            raise PaloError(f"the snapshot {name} cannot be changed", help="give --time instead")
    return update.view.snapshot_quads(space, tuples)


def _past(update: Update, snapshots: TupleSet) -> TupleSet:
    if update.view.sees_history:
        hint = "give the time as --time, and look back with GRAPH <urn:palo:at:TIME>"
        raise PaloError(
            "an update of a history cannot name logic:ttime or logic:polarity", help=hint
        )
    return snapshots


def _changes(space: Workspace, before: TupleSet, after: TupleSet) -> tuple[Relation, Relation]:
    old, new = {3: before[3]}, {3: after[3]}
    return space.difference(old, new)[3], space.difference(new, old)[3]


def _with_rows(space: Workspace, tuples: TupleSet) -> TupleSet:
    return {length: table for length, table in tuples.items() if space.db.has_rows(table)}
