from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import asdict, fields, replace
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files, OptionalFiles, option, time_option, with_option_groups
from palo_cli.cli.outputs import TABLE_FORMATS, Output
from palo_cli.cli.terminal import inform, report_change, to_stderr, warn
from palo_cli.model.errors import PaloError
from palo_cli.model.tables import Table
from palo_cli.model.wording import counted

if TYPE_CHECKING:
    from palo_cli.store.batches import Batch
    from palo_cli.store.writing import Store


app = typer.Typer(
    no_args_is_help=True,
    help="""Keep statements, with the times at which they were entered and invalidated.

    Example: palo store add clinic.palo examples/lisa.tuples
    """,
)

Db = Annotated[str, typer.Argument(metavar="DB", help="The store, a .palo file.")]
Time = Annotated[int | None, time_option("The time of the change; by default, now.")]
Saved = Annotated[
    str | None,
    typer.Option(
        "--output", "-o", metavar="FILE", help="Save what is removed here, not beside the store."
    ),
]


def _subcommand(
    name: str, **settings: bool
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    command = app.command(name, context_settings=settings)
    return lambda function: command(with_option_groups(function))


@_subcommand("add")
def add(
    db: Db,
    files: Files,
    reading: Input,
    time: Annotated[
        int | None, time_option("The time for triples that have none; by default, now.")
    ] = None,
    force: Annotated[bool, option("--force", "Enter the statements without linting them.")] = False,
) -> None:
    """Enter statements, all or none, unless they bring in lint errors. Creates the store.

    Example: palo store add clinic.palo examples/lisa.tuples
    """
    from palo_cli.store.changes import add_batch

    with _read(files, reading) as batch, _open(db, reading, create=True) as store:
        time = store.now if time is None else time
        change = add_batch(store, batch, time, reading.load_options(), force=force)
        if change.is_refused:
            from palo_cli.lint.reports.text import as_text

            to_stderr(as_text(change.errors))
            reason = counted(len(change.errors), "error")
            inform(f"nothing was entered, because of {reason}; --force overrides")
            raise typer.Exit(1)
        report_change(db, change)


@_subcommand("retract")
def retract(db: Db, files: Files, reading: Input, time: Time = None) -> None:
    """Invalidate the statements in the files. The store keeps their history.

    Example: palo store retract clinic.palo examples/lisa.tuples
    """
    from palo_cli.store.batches import triples_of
    from palo_cli.store.changes import retraction, write_change

    with _read(files, reading) as batch, _open(db, reading) as store:
        triples = triples_of(batch.moved_to(store.space))
        quintuples = retraction(store, triples, store.now if time is None else time)
        report_change(db, write_change(store, quintuples, "retract"))


@_subcommand("set", ignore_unknown_options=True)  # a value may be negative
def set_value(
    db: Db,
    subject: Annotated[str, typer.Argument(metavar="S", help="The subject.")],
    predicate: Annotated[str, typer.Argument(metavar="P", help="The property.")],
    value: Annotated[str, typer.Argument(metavar="O", help="Its new value.")],
    reading: Input,
    time: Time = None,
) -> None:
    """Invalidate a property's current value, and enter a new one.

    Example: palo store set clinic.palo lisa dom:isLocatedAt school
    """
    from palo_cli.model.term_syntax import parse_term
    from palo_cli.store.changes import replacement, write_change

    with _open(db, reading) as store:
        triple = tuple(
            parse_term(each, store.space.prefixes) for each in (subject, predicate, value)
        )
        rows = replacement(store, triple, store.now if time is None else time)
        report_change(db, write_change(store, store.table_of(rows), "set"))


@_subcommand("rollback")
def rollback(
    db: Db,
    to: Annotated[str, option("--to", "Keep what was entered up to and at this time.", "TIME")],
    saved: Saved = None,
) -> None:
    """Remove everything later than a time, after saving it to a file that `add` restores.

    Example: palo store rollback clinic.palo --to 5544
    """
    from palo_cli.model.time import parse_time
    from palo_cli.store.removal import later_than
    from palo_cli.store.time_slips import refuse_misread_time

    time = parse_time(to)
    with _open(db, Input()) as store:
        if to.isdecimal():
            refuse_misread_time(store, time)
        _remove(store, [later_than(store, time)], "rollback", saved)


@_subcommand("remove")
def remove(
    db: Db,
    reading: Input,
    files: OptionalFiles = None,
    transaction: Annotated[
        list[int] | None, option("--transaction", "Remove what this transaction entered.", "N")
    ] = None,
    saved: Saved = None,
) -> None:
    """Remove wrong entries, after saving them to a file that `add` restores.

    A quintuple in the files removes just that entry. A triple removes its whole history.

    Example: palo store remove clinic.palo --transaction 1
    """
    from palo_cli.store.removal import entered_by, matching

    if not files and not transaction:
        raise PaloError("expected a file of statements, or --transaction N")
    with _read(files or (), reading) as batch, _open(db, reading) as store:
        parts = [entered_by(store, number) for number in transaction or ()]
        _remove(store, parts + matching(store, batch.moved_to(store.space)), "remove", saved)


@_subcommand("log")
def log(db: Db, writing: Output) -> None:
    """List the transactions.

    Example: palo store log clinic.palo
    """
    from palo_cli.model.time import readable_time
    from palo_cli.store.reader import Transaction, transactions

    records = [asdict(each) for each in transactions(db, warn)]
    chosen = writing.choose(TABLE_FORMATS, writing.table_default)
    if chosen == "json":
        writing.write_json(records)
        return
    dated = ("first", "last", "committed") if chosen == "table" else ()
    rows = [
        tuple(
            None if value is None else readable_time(value) if name in dated else str(value)
            for name, value in record.items()
        )
        for record in records
    ]
    writing.write_table(Table.of_texts(tuple(each.name for each in fields(Transaction)), rows), {})


def _read(files: Sequence[str], reading: Input) -> AbstractContextManager["Batch"]:
    from palo_cli.store.changes import read_batch

    return read_batch(files, reading.load_options(), warn)


def _open(db: str, reading: Input, *, create: bool = False) -> AbstractContextManager["Store"]:
    from palo_cli.store.opening import open_store

    given = reading.load_options()
    options = replace(given, pal=False, follow_imports=False, input_format=None)
    return open_store(db, options, warn, create=create)


def _remove(store: "Store", parts: list[str], action: str, saved: str | None) -> None:
    from palo_cli.store import removal

    change, saved = removal.remove(store, parts, action, saved)
    inform(f"{change}, and saved to {saved}" if change.removed else str(change))
