import re
from typing import TYPE_CHECKING, Annotated

import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Timezone, option, zone_named
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import inform
from palo_cli.model.errors import PaloError

if TYPE_CHECKING:
    from palo_cli.care.importing.dates import Order


def command(
    table: Annotated[
        str, typer.Argument(metavar="CSV", help="A table, a workbook or a device's export.")
    ],
    subject: Annotated[str, option("--subject", "Whose measurements these are.", "TERM")],
    reading: Input,
    writing: Output,
    timezone: Timezone = "UTC",
    column: Annotated[
        list[str] | None,
        option("--column", "Read this column, given by heading or number.", "COLUMN=PROPERTY,UNIT"),
    ] = None,
    time_column: Annotated[
        list[str] | None,
        option(
            "--time-column",
            "The column of times. Give two if the date and the time are apart.",
            "COLUMN",
        ),
    ] = None,
    day_first: Annotated[
        bool | None, option("--day-first/--month-first", "How to read a date such as 01-02-2024.")
    ] = None,
    year_first: Annotated[
        bool, option("--year-first", "Read a date such as 24/03/14 as one in 2024.")
    ] = False,
    decimal_comma: Annotated[
        bool | None,
        option("--decimal-comma/--decimal-point", "How to read a number such as 1,250."),
    ] = None,
    sensor_range: Annotated[
        str | None,
        option(
            "--sensor-range",
            "The limits beyond which the sensor shows Low or High, as in 40-400.",
            "LOW-HIGH",
        ),
    ] = None,
    sheet: Annotated[
        str | None, option("--sheet", "Read this sheet of a workbook.", "NAME")
    ] = None,
    ontology: Annotated[
        list[str] | None,
        option("--ontology", "Take prefixes, properties and units from this file.", "FILE"),
    ] = None,
) -> None:
    """Turn a table of measurements into lab values, as quintuples.

    Example: palo import examples/glucose.csv --subject lisa --timezone Europe/Amsterdam
    """
    from palo_cli.care.facts import Facts, parse_name
    from palo_cli.care.importing.importer import Request, import_file
    from palo_cli.care.importing.readings import Conventions

    mark = None if decimal_comma is None else "," if decimal_comma else "."
    conventions = Conventions(
        zone_named(timezone), _order(day_first, year_first), mark, _limits(sensor_range)
    )
    with reading.open(ontology or (), needs_input=False) as dataset:
        space = dataset.space
        whose = parse_name(subject, space.prefixes)
        request = Request(whose, conventions, column or (), time_column or (), sheet)
        imported = import_file(table, request, Facts(dataset))
        writing.write_tuples(space, space.encode(imported.quintuples))
    for line in imported.report:
        inform(line)


def _order(day_first: bool | None, year_first: bool) -> "Order | None":
    if day_first is None:
        return "year" if year_first else None
    if year_first:
        raise PaloError("--year-first goes with neither --day-first nor --month-first")
    return "day" if day_first else "month"


def _limits(text: str | None) -> tuple[str, str] | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?)-([0-9]+(?:\.[0-9]+)?)", text)
    if not match or float(match[1]) >= float(match[2]):
        hint = "give two numbers in the unit of the file, the lower one first"
        raise PaloError(f"expected --sensor-range LOW-HIGH, found '{text}'", help=hint)
    return match[1], match[2]
