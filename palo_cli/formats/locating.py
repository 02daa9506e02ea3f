"""Finds the lines of tuples by reading their file again, so that loading need not keep them."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from palo_cli.engine.sql import all_of
from palo_cli.formats.blank_nodes import relabelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Source
from palo_cli.model.errors import PaloError, Position, TupleError
from palo_cli.model.terms import Row


def locate(source: Source, rows: Iterable[Row]) -> dict[Row, Position]:
    """Where a file first states each of these tuples."""
    wanted, lines = set(rows), {}
    quiet = replace(source, warn=lambda _notice: None)
    for line, row in source.format.read(quiet, True):
        row = relabelled(source, row) if source.renamed else row
        if row in wanted:
            wanted.remove(row)
            lines[row] = line
        if not wanted:
            break
    texts = line_texts(source, set(lines.values()))
    return {row: Position(source.name, line, text=texts.get(line)) for row, line in lines.items()}


def line_texts(source: Source, numbers: Collection[int]) -> dict[int, str]:
    with source.path.open(encoding="utf-8", newline="\n") as file:
        return {n: line.rstrip("\n") for n, line in enumerate(file, start=1) if n in numbers}


def find_tuple(dataset: Dataset, row: Row) -> Position | None:
    """Where the dataset first states a tuple, if it does."""
    if len(row) not in dataset.stated:
        return None
    same = all_of(f"c{index} = {id}" for index, id in enumerate(dataset.space.terms.ids(row)))
    number = dataset.space.db.value(
        f"SELECT min(source) FROM {dataset.stated[len(row)]} WHERE {same}"
    )
    return None if number is None else locate(dataset.sources[number], [row]).get(row)


def explain_place(dataset: Dataset, fault: PaloError) -> None:
    """Give an error the position and the line of text that it lacks, where they can be found."""
    if isinstance(fault, TupleError) and not fault.position:
        fault.position = find_tuple(dataset, fault.row)
    place = fault.position
    if place and place.line and place.text is None:
        for source in dataset.sources:
            if source.name == place.file:
                text = line_texts(source, {place.line}).get(place.line)
                fault.position = replace(place, text=text)
