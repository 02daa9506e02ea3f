import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import option, time_option
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import inform, report_change, report_error, warn
from palo_cli.model.errors import PaloError
from palo_cli.model.terms import Row
from palo_cli.model.time import parse_time, readable_time
from palo_cli.model.wording import printable

if TYPE_CHECKING:
    from palo_cli.care.dialogue.session import Session, Step

_FORMATS = ("text", "jsonl", "tuples")


def command(
    rules: Annotated[str, typer.Argument(metavar="RULES", help="A file of dialogue rules.")],
    reading: Input,
    writing: Output,
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE...]", help="Files of acts, data, and a store to record in."),
    ] = None,
    user: Annotated[
        str | None, option("--user", "Who is talking; each user has separate variables.", "TERM")
    ] = None,
    time: Annotated[int | None, time_option("When the dialogue begins; by default, now.")] = None,
    max_rounds: Annotated[
        int,
        typer.Option(min=1, metavar="N", help="Fail after this many rounds of rules in one turn."),
    ] = 100,
    trace: Annotated[bool, option("--trace", "Show each ASK query.")] = False,
) -> None:
    """Run dialogue rules over acts from a file, or typed in.

    Formats: text, jsonl (an object for each step) and tuples (what a store would record).

    Example: palo dialogue examples/quiz.rules examples/quiz.acts
    """
    from palo_cli.care.dialogue.memory import Memory
    from palo_cli.care.dialogue.session import Session, is_script
    from palo_cli.care.facts import Facts, parse_name
    from palo_cli.formats.reading.grammars import Text
    from palo_cli.formats.reading.text import read_text
    from palo_cli.store.opening import split_store

    chosen = writing.choose(_FORMATS, "text")
    text = Text(rules, read_text(rules, warn))
    scripts = [name for name in files or () if is_script(name)]
    store, data = split_store([name for name in files or () if name not in scripts])
    data += [store] if store and Path(store).exists() else []
    with reading.open(data, needs_input=False) as dataset:
        who = parse_name(user, dataset.space.prefixes) if user else None
        if time is not None and time < (clock := Memory(Facts(dataset), who).clock):
            message = f"the dialogue was last recorded at {readable_time(clock - 1)}"
            raise PaloError(message, help="give a later --time")
        session = Session(Facts(dataset, time), text, who, max_rounds, inform if trace else None)
    session.memory.clock = max(session.memory.clock, time or 0)
    with writing.file() as file:
        for steps in _batches(session, scripts or ["-"], follows_clock=time is None):
            rows = session.memory.take_unsaved()
            if store and rows:
                _record(store, [name for name in data if Path(name).is_file()], rows, reading)
            file.write("".join(f"{line}\n" for line in _lines(chosen, steps, rows)).encode())
            file.flush()


def _batches(
    session: "Session", scripts: Sequence[str], follows_clock: bool
) -> Iterator[list["Step"]]:
    """The steps to record together: of all files at once, or of each line that is typed."""
    from palo_cli.care.dialogue.session import script_lines, typed_lines
    from palo_cli.formats.reading.text import read_text

    def catch_up() -> None:
        if follows_clock:
            session.memory.clock = max(session.memory.clock, parse_time("now"))

    catch_up()
    steps = session.begin()
    for name in (each for each in scripts if each != "-"):
        for line in script_lines(name, read_text(name, warn)):
            steps += session.hear(line)
    yield steps
    if "-" not in scripts:
        return
    if is_terminal := sys.stdin.isatty():
        inform("Type an act such as @InitialGreeting(Top) on each line. Ctrl-D ends.")
    for line in typed_lines(sys.stdin.buffer):
        catch_up()
        try:
            yield session.hear(line)
        except PaloError as error:
            # A slip of the finger need not end the dialogue; an error in the rules does.
            if not (is_terminal and error.position and error.position.file == line.name):
                raise
            report_error(error)


def _record(name: str, data: Sequence[str], rows: Sequence[Row], reading: Input) -> None:
    from palo_cli.store.changes import write_change
    from palo_cli.store.opening import open_store

    options = replace(reading.load_options(), pal=False, keep_going=True)
    with open_store(name, options, warn, beside=data, create=True) as store:
        change = write_change(store, store.table_of(rows), "dialogue")
    if change.errors:
        report_change(name, change)


def _lines(chosen: str, steps: Iterable["Step"], rows: Iterable[Row]) -> Iterable[str]:
    if chosen == "tuples":
        return (f"{' '.join(row)} ." for row in rows)
    if chosen == "jsonl":
        return (json.dumps(asdict(step), ensure_ascii=False) for step in steps)
    return (printable(str(step)) for step in steps)
