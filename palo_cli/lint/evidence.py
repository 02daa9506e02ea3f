"""What checks look at: every statement of a dataset, timed or not, in one shape."""

from collections.abc import Iterator
from dataclasses import dataclass

from palo_cli.engine.sql import listed, union_all
from palo_cli.engine.workspace import spelled
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.sources import Role, Source
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Row, Term
from palo_cli.model.vocabulary import LOGIC, RDF


@dataclass(frozen=True)
class Statement:
    source: Source
    subject: Term
    predicate: Term
    value: Term
    polarity: Term | None = None
    stamp: Term | None = None

    @property
    def row(self) -> Row:
        parts = (self.polarity, self.subject, self.predicate, self.value, self.stamp)
        return tuple(part for part in parts if part)


class Evidence:
    def __init__(self, dataset: Dataset):
        self.dataset = dataset
        self.space = dataset.space
        self.short = Shortener(self.space.prefixes)
        layouts = {3: "source, c0, c1, c2, NULL, NULL", 5: "source, c1, c2, c3, c0, c4"}
        selects = [
            f"SELECT {layout} FROM {dataset.stated[length]}"
            for length, layout in layouts.items()
            if length in dataset.stated
        ]
        names = ("source", "s", "p", "o", "polarity", "stamp")
        header = f"SELECT {listed(f'0::BIGINT AS {name}' for name in names)} LIMIT 0"
        self.statements = f"({union_all([header, *selects])})"
        named = [source.number for source in dataset.sources if source.role is Role.NAMED]
        self.in_named_file = f"source IN ({listed([-1, *named])})"
        self.is_asserted = f"coalesce(polarity = {self.space.terms.id(LOGIC.true)}, TRUE)"

    def fetch(self, rows: str) -> Iterator[Statement]:
        """The statements of a table that has the columns of `statements`."""
        texts = spelled(rows, ["s", "p", "o", "polarity", "stamp"], keep=["source"])
        for *terms, number in self.space.db.rows(f"SELECT DISTINCT * FROM ({texts}) ORDER BY ALL"):
            yield Statement(self.dataset.sources[number], *terms)

    def find(self, predicate: Term, value: Term | None = None) -> Iterator[Statement]:
        """What any file asserts with this predicate and, if one is given, this value."""
        matches = self.space.terms.matches
        return self.fetch(
            f"""(SELECT * FROM {self.statements} WHERE {self.is_asserted}
                AND {matches("p", predicate)} AND {matches("o", value) if value else "TRUE"})"""
        )

    def instances(self, kind: Term) -> set[Term]:
        return {statement.subject for statement in self.find(RDF.type, kind)}
