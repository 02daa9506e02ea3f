from functools import partial
from pathlib import Path
from typing import Annotated

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import OptionalFiles, option, time_option
from palo_cli.cli.outputs import Output
from palo_cli.model.errors import PaloError

_ENCODINGS = "triples, quintuples, quadruples, intervals, nary, reified, graphs, star or fluents."


def command(
    reading: Input,
    writing: Output,
    files: OptionalFiles = None,
    target: Annotated[str | None, option("--to", _ENCODINGS, "ENCODING")] = None,
    source: Annotated[
        str | None, option("--from", "The input's encoding; detected by default.", "ENCODING")
    ] = None,
    at: Annotated[
        int | None, time_option("Write the triples that hold at this time, not the latest.")
    ] = None,
    time: Annotated[
        int | None,
        time_option("The time for triples that have none; by default 0. Axioms always get 0."),
    ] = None,
    vocabulary: Annotated[
        str | None,
        option(
            "--vocabulary", "The terms that --to fluents writes: towl (default) or toql.", "NAME"
        ),
    ] = None,
    units: Annotated[
        list[str] | None,
        option("--unit", "Rewrite the measurements of this unit's dimension.", "UNIT"),
    ] = None,
    expands_macros: Annotated[
        bool,
        option("--expand-macros", "Add what OBO's macros and equivalent_to_chain imply."),
    ] = False,
) -> None:
    """Change the format, the encoding of time or the units. Follows no imports.

    Example: palo convert examples/lisa.tuples --to nary --unit mmol_L
    """
    from palo_cli.formats.registry import output_format
    from palo_cli.formats.sources import OwlReading
    from palo_cli.model.host import collector_paused
    from palo_cli.temporal.conversion import Conversion, convert

    how = Conversion(target, source, at, time, vocabulary, units or ())
    chosen = output_format(writing.format, writing.output)
    if target == "graphs" and chosen and not chosen.holds_graphs:
        hint = "write trig, nquads or jsonld, or convert with --to nary"
        raise PaloError(f"{chosen.name} cannot hold named graphs", help=hint)
    write = chosen and chosen.write_document
    # Axioms need not become triples if one file only changes its syntax.
    is_alone = len(files or ()) == 1 and not (reading.pal or reading.config)
    is_direct = write and is_alone and how == Conversion() and not Path((files or "")[0]).is_dir()
    owl = OwlReading.OBJECTS if is_direct else OwlReading.DECLARED
    changes = {"follow_imports": False, "owl": owl, "expands_macros": expands_macros}
    with reading.open(files or (), **changes) as dataset:
        if expands_macros and all(each.format.name != "obo" for each in dataset.sources):
            hint = "convert the ontology with -f obo first"
            raise PaloError("--expand-macros needs an OBO file among the inputs", help=hint)
        writing.may_rewrite(dataset)
        if not (chosen and write):
            writing.write_tuples(dataset.space, convert(dataset, how))
            return
        from palo_cli.loading.documents import document_to_write

        with collector_paused():
            tuples = convert(dataset, how)
            document = document_to_write(dataset, tuples, chosen.name, reading.load_options())
            writing.write_with(partial(write, dataset.space, document))
