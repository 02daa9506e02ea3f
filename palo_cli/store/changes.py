"""The one way to enter statements into a store, and the checks that come with it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, as_tuple, columns, subquery
from palo_cli.engine.workspace import spelled
from palo_cli.formats.sources import Role
from palo_cli.formats.tuples.writer import write_lines
from palo_cli.lint.findings import Finding
from palo_cli.loading.loader import LoadOptions, open_dataset
from palo_cli.model.errors import Notice, PaloError, Warn
from palo_cli.model.prefixes import Prefixes, Shortener
from palo_cli.model.terms import OPEN_END, Row, Term, is_iri, is_literal
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import LOGIC
from palo_cli.model.wording import counted
from palo_cli.store.batches import Batch, timed
from palo_cli.store.lint_context import add_lint_context
from palo_cli.store.name_slips import name_slips, values_beside_lab_values
from palo_cli.store.removal import is_as_saved
from palo_cli.store.time_slips import misread_time, time_slips
from palo_cli.store.writing import Change, Store
from palo_cli.temporal.holding import spans_of


@contextmanager
def read_batch(files: Sequence[str], options: LoadOptions, warn: Warn) -> Iterator[Batch]:
    """The files named, and with --pal the bundled ontology. What they import only serves lint."""
    roles = (Role.NAMED, Role.BUNDLED) if options.pal else (Role.NAMED,)
    with open_dataset(files, replace(options, needs_input=False), warn) as dataset:
        yield Batch(dataset, [source for source in dataset.sources if source.role in roles])


def add_batch(
    store: Store, batch: Batch, time: int, options: LoadOptions, *, force: bool
) -> Change:
    """Enter files, unless they bring in lint errors. Then the change has only the errors."""
    quintuples = timed(store, batch.moved_to(store.space), time)
    errors = () if force else _lint_errors(batch, store, quintuples, time, options)
    if errors and not all(is_as_saved(source.path) for source in batch.sources):
        return Change(errors=errors, is_refused=True)
    return _commit(store, quintuples, "add", batch, errors, batch.prefixes)


def write_change(store: Store, quintuples: Relation, action: str) -> Change:
    """Enter what a command has worked out, and name the lint errors that it brings in."""
    space = store.space
    if not space.db.has_rows(quintuples):
        return Change()
    path = space.db.scratch_file(".tuples")
    with path.open("wb") as file:
        write_lines(space, {5: quintuples}, file)
    with read_batch([str(path)], LoadOptions(), space.warn) as batch:
        batch.space.prefixes.update(space.prefixes)
        errors = _lint_errors(batch, store, quintuples, store.now, LoadOptions())
        return _commit(store, quintuples, action, batch, errors, {})


def _commit(
    store: Store,
    quintuples: Relation,
    action: str,
    batch: Batch,
    errors: Sequence[Finding],
    prefixes: Prefixes,
) -> Change:
    """Enter the quintuples, and warn of the times and names in them that cannot be meant."""
    store.space.prefixes = {**prefixes, **store.space.prefixes}
    slips = (
        *time_slips(store, quintuples),
        *name_slips(store, quintuples, batch.dataset),
        *values_beside_lab_values(store, quintuples),
    )
    slips = tuple(slip for slip in slips if all(slip.help != error.help for error in errors))
    change = store.commit(quintuples, action, prefixes)
    return replace(change, errors=errors, slips=slips if change.number else ())


def _lint_errors(
    batch: Batch, store: Store, quintuples: Relation, time: int, options: LoadOptions
) -> tuple[Finding, ...]:
    from palo_cli.lint.run.linter import lint_dataset
    from palo_cli.lint.run.settings import settings_for

    add_lint_context(batch, store, quintuples)
    findings = lint_dataset(batch.dataset, settings_for([store.name]), options, time)
    return tuple(finding for finding in findings if finding.level == "error")


_SAME_INSTANT_HELP = "give a later --time, or take the wrong entry out with `palo store remove`"


def retraction(store: Store, triples: Relation, time: int) -> Relation:
    """A `false` for each of the triples that holds at `time`. The others get a warning."""
    space, db = store.space, store.space.db
    true, false, stamp = space.terms.ids([LOGIC.true, LOGIC.false, timestamp(time)])
    same = same_triple(space)
    history = db.create("history", f"FROM {_events(store)} a SEMI JOIN {triples} b ON {same}")
    holding = f"(FROM {spans_of(space, history)} WHERE {time} BETWEEN begins AND ends)"
    for row in space.decode(
        {3: subquery(f"FROM {history} WHERE polarity = {true} AND instant = {time}")}
    ):
        raise _same_instant(store, row, "entered")
    absent = {3: subquery(f"FROM {triples} a ANTI JOIN {holding} b ON {same}")}
    if size := space.count(absent):
        first = Shortener(space.prefixes).row(next(space.decode(absent)))
        space.warn(Notice(f"left out {counted(size, 'statement')} that did not hold: {first}"))
        if notice := misread_time(store, time):
            space.warn(notice)
    parts = as_tuple([f"{false}::BIGINT", *columns(3), f"{stamp}::BIGINT"])
    return subquery(f"SELECT {parts} FROM {holding}")


def replacement(store: Store, triple: Row, time: int) -> list[Row]:
    """Quintuples after which the triple's value is the only one at `time`.

    If the property got another value at a later time, this one ends there.
    """
    subject, predicate, value = triple
    if is_literal(subject) or not is_iri(predicate) or OPEN_END in triple:
        found = Shortener(store.space.prefixes).row(triple)
        raise PaloError(f"expected a subject, a property and a value, found {found}")
    space, db = store.space, store.space.db
    s, p, _, true, false, _ = space.terms.ids([*triple, LOGIC.true, LOGIC.false, timestamp(time)])
    history = db.create("history", f"FROM {_events(store)} WHERE c0 = {s} AND c1 = {p}")
    is_value = space.terms.matches("c2", value)
    for polarity, test, verb in ((true, "NOT", "entered"), (false, "", "invalidated")):
        clashing = f"polarity = {polarity} AND instant = {time} AND {test} ({is_value})"
        for row in space.decode({3: subquery(f"FROM {history} WHERE {clashing}")}):
            raise _same_instant(store, row, verb)
    others = subquery(f"""FROM {spans_of(space, history)}
        WHERE {time} BETWEEN begins AND ends AND NOT ({is_value})""")
    rows = [
        *(_row(LOGIC.false, triple, old, time) for (old,) in db.rows(spelled(others, ["c2"]))),
        _row(LOGIC.true, triple, value, time),
    ]
    for next_time, stays in db.rows(
        f"""SELECT instant, bool_or({is_value}) FROM {history}
            WHERE polarity = {true} AND instant > {time}
            GROUP BY instant ORDER BY instant LIMIT 1"""
    ):
        if not stays:
            space.warn(Notice(f"another value was entered at {next_time}, so this one ends there"))
            rows.append(_row(LOGIC.false, triple, value, next_time))
    return rows


def _row(polarity: Term, triple: Row, value: Term, time: int) -> Row:
    return (polarity, *triple[:2], value, timestamp(time))


def _events(store: Store) -> Relation:
    return subquery(f"""SELECT c0 AS polarity, c1 AS c0, c2 AS c1, c3 AS c2, time AS instant
        FROM {store.statements}""")


def _same_instant(store: Store, triple: Row, verb: str) -> PaloError:
    """A `true` and a `false` at one instant would leave the statement holding, as an error."""
    statement = Shortener(store.space.prefixes).row(triple)
    return PaloError(f"{statement} was {verb} at that same time", help=_SAME_INSTANT_HELP)
