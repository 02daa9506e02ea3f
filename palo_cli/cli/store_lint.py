"""Reads and lints what is about to enter a store."""

import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from palo_cli.cli.inputs import Input
from palo_cli.cli.terminal import inform, warn
from palo_cli.model.errors import Notice
from palo_cli.model.vocabulary import LOGIC
from palo_cli.model.wording import counted

if TYPE_CHECKING:
    from palo_cli.lint.findings import Finding
    from palo_cli.store.batches import Batch
    from palo_cli.store.writing import Change, Store

_MOST_WARNINGS = 5


@contextmanager
def read_batch(files: Sequence[str], reading: Input) -> Iterator["Batch"]:
    """The files named, and with --pal the bundled ontology. What they import only serves lint."""
    from palo_cli.formats.sources import Role
    from palo_cli.store.batches import Batch

    roles = (Role.NAMED, Role.BUNDLED) if reading.pal else (Role.NAMED,)
    with reading.open(files, needs_input=False) as dataset:
        yield Batch(dataset, [source for source in dataset.sources if source.role in roles])


def enter_with_warnings(store: "Store", quintuples: str, action: str) -> None:
    """Enter a change, and name the lint errors that it brings in."""
    from palo_cli.formats.line_writer import write_lines

    path, errors = store.space.db.scratch_file(".tuples"), []
    if store.space.db.has_rows(quintuples):
        with path.open("wb") as file:
            write_lines(store.space, {5: quintuples}, file)
        with read_batch([str(path)], Input()) as batch:
            batch.space.prefixes.update(store.space.prefixes)
            errors = lint_errors(batch, store, quintuples, store.now, Input())
    report_change(store, store.enter(quintuples, action), errors)


def report_change(store: "Store", change: "Change", errors: Sequence["Finding"]) -> None:
    inform(str(change))
    for each in errors[:_MOST_WARNINGS]:
        warn(Notice(f"{each.message} [{each.check}]", help=each.help))
    if errors and change.number:
        undo = f"palo store remove {shlex.quote(store.name)} --transaction {change.number}"
        inform(f"this brings in {counted(len(errors), 'lint error')}; to undo it: {undo}")


def lint_errors(
    batch: "Batch", store: "Store", quintuples: str, time: int, reading: Input
) -> list["Finding"]:
    """The lint errors in which a batch takes part."""
    from palo_cli.lint.linter import lint_dataset
    from palo_cli.lint.settings import settings_for
    from palo_cli.lint.statements import Entry
    from palo_cli.store.surroundings import add_surroundings

    add_surroundings(batch, store, quintuples)
    settings, entry = settings_for([store.name]), Entry(LOGIC.true, time)
    findings = lint_dataset(batch.dataset, settings, reading.load_options(), entry)
    return [finding for finding in findings if finding.level == "error"]
