"""What all parts of one statement share while it is turned into a single SQL select."""

from collections.abc import Iterable
from itertools import count

from palo_cli.engine.literal_values import unescaped
from palo_cli.engine.sql import union_all
from palo_cli.languages.toql.knowledge import Knowledge

# Two measurements that agree to this many places of the base unit are equal.
PLACES = 9


class Compilation:
    def __init__(self, knowledge: Knowledge):
        self.knowledge = knowledge
        self.space, self.names = knowledge.space, knowledge.names
        self._numbers = count()
        self._parameters: list[object] = []
        self._compared: dict[str, None] = {}

    def alias(self) -> str:
        return f"t{next(self._numbers)}_"

    def parameter(self, value: object) -> str:
        self._parameters.append(value)
        return f"${len(self._parameters)}"

    def compare(self, id_selects: Iterable[str]) -> None:
        """Have these terms among the `details`."""
        self._compared.update(dict.fromkeys(id_selects))

    def run(self, select: str) -> str:
        """A table of the result."""
        details = f"WITH details AS MATERIALIZED ({self._details()})" if self._compared else ""
        return self.space.db.create("answer", f"{details} FROM ({select})", self._parameters)

    def _details(self) -> str:
        """A select of what comparisons read of a term.

        label    the text of a literal, or the local name of an individual
        number   a number as it is written; `whole` if it is an integer
        amount   a measurement in the base unit, and otherwise the number
        instant  a date in milliseconds
        kind     'text', 'thing', 'number', 'date' or a dimension: what can be compared
        rank     the order within a kind, which is equal for equal values
        """
        units = self.space.db.create_from_rows(
            "units",
            {"datatype": "VARCHAR", "dimension": "VARCHAR", "factor": "DOUBLE"},
            (
                (each.datatype, each.dimension, str(each.factor))
                for each in self.space.units.values()
            ),
        )
        read = f"""
            SELECT id, text, whole, factor, epoch_ms(moment) AS instant,
                CASE WHEN number IS NOT NULL THEN TRY_CAST(written AS DOUBLE) END AS as_written,
                CASE WHEN number IS NOT NULL THEN coalesce(dimension, 'number')
                    WHEN moment IS NOT NULL THEN 'date'
                    WHEN datatype IS NOT NULL THEN 'text' ELSE 'thing' END AS kind,
                coalesce({unescaped("written")},
                    regexp_extract(rtrim(text, '/#>'), '[^#/:]*$')) AS label
            FROM (FROM terms WHERE id IN ({union_all(self._compared)}))
            LEFT JOIN literals USING (id) LEFT JOIN {units} USING (datatype)"""
        # An integer can have more digits than its DOUBLE, and the remainder tells them apart.
        return f"""
            SELECT id, label, whole, instant, kind, as_written AS number,
                coalesce(round(as_written * factor, {PLACES}), as_written) AS amount,
                dense_rank() OVER (ORDER BY kind, amount, instant,
                    CASE WHEN whole IS NULL THEN 0 ELSE whole - as_written::HUGEINT END,
                    CASE WHEN kind IN ('text', 'thing') THEN label END,
                    CASE kind WHEN 'thing' THEN id END) AS rank
            FROM ({read})"""
