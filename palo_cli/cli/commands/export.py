from typing import Annotated

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Lang, OptionalFiles, option
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import warn
from palo_cli.model.errors import PaloError
from palo_cli.model.tables import Table


def command(
    reading: Input,
    writing: Output,
    files: OptionalFiles = None,
    columns: Annotated[
        str,
        option(
            "--columns",
            "The columns, such as ID, LABEL or a property, with | between them.",
            "NAMES",
        ),
    ] = "ID|LABEL",
    include: Annotated[
        list[str] | None,
        option(
            "--include",
            "List classes, individuals, properties or datatypes; by default, the first two.",
            "KIND",
        ),
    ] = None,
    sort: Annotated[
        str, option("--sort", "Sort by these columns, not the first; ^ reverses one.", "NAMES")
    ] = "",
    names: Annotated[
        str, option("--names", "Show terms by name (label, else ID), id, iri or label.", "STYLE")
    ] = "name",
    named_only: Annotated[bool, option("--named-only", "Leave out class expressions.")] = False,
    split: Annotated[str, option("--split", "Put this between a cell's values.", "TEXT")] = "|",
    lang: Lang = "en",
) -> None:
    """List the terms of an ontology as a table: csv, tsv, json, xlsx or html.

    Example: palo export examples/garden.ttl --columns "ID|LABEL|SubClass Of"
    """
    from palo_cli.releases.ontologies import open_ontology
    from palo_cli.releases.term_table_formats import WRITERS, joined
    from palo_cli.releases.term_tables import Export, term_table

    chosen = writing.choose(["table", *WRITERS], writing.table_default)
    if chosen == "xlsx" and writing.to_terminal:
        raise PaloError("a workbook cannot be shown in a terminal", help="give -o terms.xlsx")
    if not split:
        raise PaloError("expected a separator after --split")
    how = Export(columns, include or (), sort, names.lower(), named_only, lang)
    with open_ontology(files or (), reading.load_options(), warn) as loaded:
        table = term_table(loaded, how)
    if chosen == "table":
        writing.write_table(
            Table.of_texts(table.headings, [*map(tuple, joined(table, split)[1:])]), {}
        )
    elif chosen == "xlsx":
        with writing.file() as file:
            file.write(WRITERS[chosen](table, split))
    else:
        writing.write_data(WRITERS[chosen](table, split).decode())
