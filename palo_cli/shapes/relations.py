"""The few operators on relations that validation needs, at one moment and over time.

Over time, each row also has `begins` and `ends`, and every operator gives what its plain form
would give at each instant. So a constraint is written once, and holds for both.
"""

from collections.abc import Iterable, Sequence

from palo_cli.engine.sql import Relation, all_of, listed, subquery, union_all
from palo_cli.model.time import FOREVER


class AtOneMoment:
    span: tuple[str, ...] = ()
    """The columns that say when a row holds."""

    def picked(self, rows: Relation, select: str, where: str = "TRUE") -> Relation:
        return subquery(f"SELECT {listed([select, *self.span])} FROM {rows} WHERE {where}")

    def united(self, parts: Iterable[Relation]) -> Relation:
        return subquery(union_all(f"FROM {each}" for each in parts))

    def always(self, rows: Relation) -> Relation:
        """Rows without a time, as holding at all times."""
        return rows

    def joined(self, left: Relation, right: Relation, on: str, select: str) -> Relation:
        """The two sides are `a` and `b`."""
        return subquery(f"SELECT {select} FROM {left} a JOIN {right} b ON {on}")

    def distinct(self, rows: Relation, *names: str) -> Relation:
        return subquery(f"SELECT DISTINCT {listed(names)} FROM {rows}")

    def among(self, rows: Relation, others: Relation, *names: str) -> Relation:
        """The rows that agree with one of the others in these columns."""
        return subquery(f"SELECT a.* FROM {rows} a SEMI JOIN {others} b ON {_same(names)}")

    def outside(self, rows: Relation, others: Relation, *names: str) -> Relation:
        """The rows that agree with none."""
        return subquery(f"SELECT a.* FROM {rows} a ANTI JOIN {others} b ON {_same(names)}")

    def counted(self, groups: Relation, members: Relation, *names: str) -> Relation:
        """Each of the distinct groups with its `size`. Every member must be of one of them."""
        sizes = f"(SELECT {listed(names)}, count(*) AS size FROM {members} GROUP BY ALL)"
        return subquery(f"""SELECT {listed(names)}, coalesce(size, 0) AS size
            FROM {groups} LEFT JOIN {sizes} USING ({listed(names)})""")


class OverTime(AtOneMoment):
    span = ("begins", "ends")
    _OVERLAP = "greatest(a.begins, b.begins) <= least(a.ends, b.ends)"
    _SHARED = "greatest(a.begins, b.begins) AS begins, least(a.ends, b.ends) AS ends"

    def always(self, rows: Relation) -> Relation:
        return subquery(f"SELECT *, 0::BIGINT AS begins, {FOREVER} AS ends FROM {rows}")

    def joined(self, left: Relation, right: Relation, on: str, select: str) -> Relation:
        return super().joined(left, right, f"{on} AND {self._OVERLAP}", f"{select}, {self._SHARED}")

    def distinct(self, rows: Relation, *names: str) -> Relation:
        """Spans that overlap or touch become one."""
        keys = listed(names)
        along = f"PARTITION BY {keys} ORDER BY begins, ends"
        reach = f"max(ends) OVER ({along} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)"
        marked = f"""(SELECT {keys}, begins, ends, coalesce(begins - 1 > {reach}, TRUE) AS is_first
            FROM {rows})"""
        runs = f"(SELECT *, sum(is_first::INTEGER) OVER ({along}) AS run FROM {marked})"
        return subquery(f"""SELECT {keys}, min(begins) AS begins, max(ends) AS ends
            FROM {runs} GROUP BY {keys}, run""")

    def among(self, rows: Relation, others: Relation, *names: str) -> Relation:
        return self._during(rows, self.distinct(others, *names), names)

    def _during(self, rows: Relation, others: Relation, names: Sequence[str]) -> Relation:
        on = f"{_same(names)} AND {self._OVERLAP}"
        return subquery(
            f"SELECT a.* REPLACE ({self._SHARED}) FROM {rows} a JOIN {others} b ON {on}"
        )

    def outside(self, rows: Relation, others: Relation, *names: str) -> Relation:
        keys = listed(names)
        following = f"lead(begins) OVER (PARTITION BY {keys} ORDER BY begins)"
        gaps = subquery(f"""SELECT {keys}, 0::BIGINT AS begins, min(begins) - 1 AS ends
                FROM taken GROUP BY {keys}
            UNION ALL SELECT {keys}, ends + 1, coalesce(resumes - 1, {FOREVER})
                FROM (SELECT *, {following} AS resumes FROM taken) WHERE ends < {FOREVER}""")
        parts = [
            super().outside(Relation("whole"), Relation("taken"), *names),
            self._during(Relation("whole"), gaps, names),
        ]
        return subquery(f"""WITH whole AS (FROM {rows}),
            taken AS (FROM {self.distinct(others, *names)})
            FROM {self.united(parts)}""")

    def counted(self, groups: Relation, members: Relation, *names: str) -> Relation:
        """Walks along each group's endpoints, counting the members that are open."""
        keys = listed(names)
        both = f"""(SELECT {keys}, begins, ends, 1 AS own, 0 AS member FROM {groups}
            UNION ALL SELECT {keys}, begins, ends, 0, 1 FROM {members})"""
        changes = f"""(SELECT {keys}, if(sign = 1, begins, ends + (ends < {FOREVER})::BIGINT)
                AS instant, sum(sign * own) AS own, sum(sign * member) AS member
            FROM {both}, (VALUES (1), (-1)) signs(sign)
            WHERE sign = 1 OR ends < {FOREVER} GROUP BY {keys}, instant)"""
        along = f"OVER (PARTITION BY {keys} ORDER BY instant)"
        return subquery(f"""SELECT {keys}, (sum(member) {along})::BIGINT AS size, instant AS begins,
                coalesce(lead(instant) {along} - 1, {FOREVER}) AS ends
            FROM {changes} QUALIFY sum(own) {along} > 0""")


def _same(names: Sequence[str]) -> str:
    return all_of(f"a.{name} = b.{name}" for name in names)
