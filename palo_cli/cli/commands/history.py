import shutil
from datetime import tzinfo
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files, Lang, Timezone, option, time_option, zone_named
from palo_cli.cli.outputs import Output
from palo_cli.model.errors import PaloError
from palo_cli.model.tables import Table
from palo_cli.model.time import FOREVER

if TYPE_CHECKING:
    from palo_cli.care.history.series import Series

_FORMATS = ("table", "plot", "svg", "html", "tsv", "csv", "json")
_PLOT_WIDTH = 80


def command(
    subject: Annotated[str, typer.Argument(metavar="SUBJECT", help="Whose values to show.")],
    files: Files,
    reading: Input,
    writing: Output,
    properties: Annotated[
        list[str] | None, option("--property", "Show this property only.", "PROPERTY")
    ] = None,
    units: Annotated[
        list[str] | None,
        option("--unit", "Show values in this unit; by default, the last value's.", "UNIT"),
    ] = None,
    since: Annotated[int | None, time_option("Leave out what is earlier.")] = None,
    at: Annotated[int | None, time_option("Show the history as it was at this time.")] = None,
    latest: Annotated[bool, option("--latest", "Show only the latest values.")] = False,
    summary: Annotated[
        bool, option("--summary", "Show figures such as the mean and the time in range.")
    ] = False,
    timezone: Timezone = "UTC",
    lang: Lang = "en",
) -> None:
    """Show a subject's values over time, with those of its lab values.

    Formats: table, plot (in the terminal), svg, html, tsv, csv and json.

    Example: palo history lisa examples/lisa.tuples --unit mmol/L -f table
    """
    from palo_cli.care.facts import Facts, parse_name
    from palo_cli.care.history import series
    from palo_cli.care.history import summary as figures
    from palo_cli.care.history.chart import page
    from palo_cli.care.history.series import Selection, history

    chosen = writing.choose(_FORMATS, writing.table_default)
    if summary and latest:
        raise PaloError("--summary sums up all the values, and so does not go with --latest")
    zone, until = zone_named(timezone), FOREVER if at is None else at
    selection = Selection(properties or (), units or (), since or 0, until, latest, lang)
    with reading.open(files) as dataset:
        facts, term = Facts(dataset, at), parse_name(subject, dataset.space.prefixes)
        found = history(facts, term, selection)
        title = facts.labels([term], lang)[term].removeprefix("pal:")
    if chosen in ("plot", "svg"):
        _draw(writing, chosen, found, title, zone)
    elif chosen == "html":
        writing.write_text(page(found, title, zone, facts.short))
    elif chosen == "json":
        writing.write_json((figures.as_objects if summary else series.as_objects)(found))
    elif chosen == "table":
        header, *rows = (
            figures.as_cells(found) if summary else series.as_cells(found, zone, facts.short)
        )
        writing.write_table(Table.of_texts(header, rows), {})
    else:
        writing.write_table((figures.as_terms if summary else series.as_terms)(found), {})


def _draw(writing: Output, kind: str, found: list["Series"], title: str, zone: tzinfo) -> None:
    from palo_cli.care.history.chart import chart
    from palo_cli.care.history.plot import plot

    numeric = [each for each in found if each.is_numeric]
    if not numeric:
        raise PaloError("there are no numbers to draw", help="-f table shows values of any kind")
    if kind == "svg":
        writing.write_text(chart(numeric, title, zone))
    else:
        width = shutil.get_terminal_size().columns if writing.to_terminal else _PLOT_WIDTH
        writing.write_lines(plot(numeric, zone, width))
