"""Bags of solutions as relations, and the operators that combine them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from palo_cli.engine.plans import Variable
from palo_cli.engine.sql import Relation, StoredTable, all_of, listed, subquery, union_all
from palo_cli.engine.workspace import Workspace
from palo_cli.model.terms import Term, is_literal, split_literal

# Beyond these, a relation is stored before it is joined, so that the database knows its size
# and has few joins to put in order.
_LONGEST_SQL = 1500
_MOST_BRANCHES = 25
_FEW_ROWS = 100_000


@dataclass(frozen=True)
class Solutions:
    """A relation with a `column` of ids for each variable. NULL means unbound."""

    relation: Relation
    variables: tuple[Variable, ...] = ()
    optional: frozenset[Variable] = frozenset()
    """Those that may be unbound."""
    texts: frozenset[Variable] = frozenset()
    """Those whose column holds the terms themselves. They get ids only if a join needs them."""
    most: int | None = None
    """A bound on the number of rows, if one is known."""

    def keeping(self, variables: Iterable[Variable]) -> "Solutions":
        kept = tuple(each for each in dict.fromkeys(variables) if each in self.variables)
        if kept == self.variables:
            return self
        relation = subquery(f"SELECT {selection(kept)} FROM {self.relation}")
        return Solutions(relation, kept, self.optional & {*kept}, self.texts & {*kept}, self.most)

    def without(self, variables: Collection[Variable]) -> "Solutions":
        return self.keeping(each for each in self.variables if each not in variables)

    def where(self, condition: str) -> "Solutions":
        return replace(self, relation=subquery(f"SELECT * FROM {self.relation} WHERE {condition}"))

    def extended(self, variable: Variable, sql: str, *, is_text: bool = False) -> "Solutions":
        """With one more variable, which is always bound."""
        select = listed([*map(column, self.variables), f"{sql} AS {column(variable)}"])
        variables, texts = (*self.variables, variable), self.texts | {*[variable] * is_text}
        relation = subquery(f"SELECT {select} FROM {self.relation}")
        return Solutions(relation, variables, self.optional, texts, self.most)

    def copying(self, source: Variable, target: Variable) -> "Solutions":
        copied = self.extended(target, column(source), is_text=source in self.texts)
        return replace(copied, optional=self.optional | {*[target] * (source in self.optional)})


UNIT = Solutions(subquery("SELECT 1 AS one"), most=1)
"""The one solution that binds nothing."""


def column(variable: Variable) -> str:
    return f"v{variable.name.encode().hex()}"


def selection(variables: Iterable[Variable], table: str = "") -> str:
    return listed(f"{table}{'.' * bool(table)}{column(each)}" for each in variables) or "1 AS one"


class Combiner:
    """Combines solutions. Literals match by value within their datatype, or else as terms."""

    def __init__(self, space: Workspace, *, by_value: bool = True):
        self.space, self.by_value = space, by_value

    def key(self, id_sql: str) -> str:
        """SQL that is equal for two ids that match."""
        terms = self.space.terms
        return terms.value_of(id_sql) if self.by_value else terms.term_of(id_sql)

    def matches(self, id_sql: str, term: Term) -> str:
        # The case of a language tag makes no difference to a term.
        if self.by_value or (is_literal(term) and split_literal(term).language):
            return self.space.terms.matches(id_sql, term)
        return f"{id_sql} = {self.space.terms.id(term)}"

    def distinct_rows(self, names: Sequence[str], source: Relation) -> Relation:
        if self.by_value and names:
            return subquery(self.space.terms.distinct(names, source))
        if (keys := list(map(self.key, names))) != list(names):
            firsts = listed(f"min({name}) AS {name}" for name in names)
            return subquery(f"SELECT {firsts} FROM {source} GROUP BY {listed(keys)}")
        return subquery(f"SELECT DISTINCT {listed(names) or '1 AS one'} FROM {source}")

    def distinct(self, rows: Solutions) -> Solutions:
        rows = self.with_ids(rows, rows.variables)
        names = list(map(column, rows.variables))
        return replace(rows, relation=self.distinct_rows(names, rows.relation))

    def table(
        self, variables: Sequence[Variable], rows: Sequence[Sequence[Term | None]]
    ) -> Solutions:
        """Solutions from Python."""
        self.space.terms.ids(term for row in rows for term in row if term)
        types = dict.fromkeys(["one", *map(column, variables)], "BIGINT")
        ids = (["1", *(str(self.space.terms.id(x)) if x else "" for x in row)] for row in rows)
        table = self.space.db.create_from_rows("solutions", types, ids)
        optional = {each for row in rows for each, x in zip(variables, row, strict=True) if not x}
        return Solutions(table, tuple(variables), frozenset(optional), most=len(rows))

    def stored(self, rows: Solutions) -> Solutions:
        """The solutions in a table, with their number and their unbound variables known."""
        if isinstance(rows.relation, StoredTable) and rows.most is not None:
            return rows
        db, table = self.space.db, rows.relation
        if not isinstance(table, StoredTable):
            table = db.create("solutions", f"SELECT {selection(rows.variables)} FROM {table}")
        doubtful = [each for each in rows.variables if each in rows.optional]
        counts = listed(["count(*)", *(f"count({column(each)})" for each in doubtful)])
        [(size, *bound)] = db.rows(f"SELECT {counts} FROM {table}")
        optional = frozenset(each for each, n in zip(doubtful, bound, strict=True) if n < size)
        return Solutions(table, rows.variables, optional, rows.texts, size)

    def settled(self, rows: Solutions) -> Solutions:
        """Stored, unless the solutions are few and simple."""
        is_light = rows.most is not None and rows.most <= _FEW_ROWS
        return rows if is_light and len(rows.relation) <= _LONGEST_SQL else self.stored(rows)

    def with_ids(self, rows: Solutions, variables: Iterable[Variable]) -> Solutions:
        if not (wanted := rows.texts.intersection(variables)):
            return rows
        table = self.space.encode_table(rows.relation, sorted(map(column, wanted)))
        return replace(rows, relation=table, texts=rows.texts - wanted)

    def spelled(self, rows: Solutions, variables: Iterable[Variable]) -> Relation:
        """The relation, with a `text_column` for each of the variables."""
        texts, joins = [], []
        for each in dict.fromkeys(variables):
            name, text = column(each), "NULL::VARCHAR"
            if each in rows.texts:
                text = f"m.{name}"
            elif each in rows.variables:
                text = f"d{name}.text"
                joins.append(f"LEFT JOIN terms d{name} ON d{name}.id = m.{name}")
            texts.append(f"{text} AS {text_column(each)}")
        select = listed([selection(rows.variables, "m"), *texts])
        return subquery(f"SELECT {select} FROM {rows.relation} m {' '.join(joins)}")

    def join(self, left: Solutions, right: Solutions, *, keep_left: bool = False) -> Solutions:
        """The merged pairs of compatible solutions; with `keep_left`, also the unpaired."""
        if left is UNIT and not keep_left:
            return right
        left, right, shared = self._ready(left, right)
        if (left.optional | right.optional) & {*shared}:
            if keep_left:
                kept, copies = self.with_copies(left)
                return self.with_unmatched(left, self.join(kept, right), copies)
            return self._join_partial(left, right, shared)
        added = [each for each in right.variables if each not in shared]
        select = listed(
            [*(f"a.{column(x)}" for x in left.variables), *(f"b.{column(x)}" for x in added)]
        )
        relation = subquery(f"""SELECT {select or "1 AS one"} FROM {left.relation} a
            {"LEFT " * keep_left}JOIN {right.relation} b ON {self._same(shared)}""")
        optional = left.optional | (frozenset(added) if keep_left else right.optional)
        most = (left.most or 0) * max(right.most or 0, 1)
        return Solutions(
            relation, (*left.variables, *added), optional, left.texts | right.texts, most
        )

    def _ready(
        self, left: Solutions, right: Solutions
    ) -> tuple[Solutions, Solutions, list[Variable]]:
        shared = [each for each in left.variables if each in right.variables]
        left, right = (
            (self.stored if side.optional & {*shared} else self.settled)(
                self.with_ids(side, shared)
            )
            for side in (left, right)
        )
        return left, right, shared

    def _same(self, variables: Iterable[Variable], symbol: str = "=") -> str:
        names = map(column, variables)
        return all_of(f"{self.key(f'a.{name}')} {symbol} {self.key(f'b.{name}')}" for name in names)

    def _join_partial(self, left: Solutions, right: Solutions, shared: list[Variable]) -> Solutions:
        """Rows are split by whether they bind a shared variable, so that joins stay equalities."""
        doubtful = next(each for each in shared if each in left.optional | right.optional)
        side = left if doubtful in left.optional else right
        bound = side.where(f"{column(doubtful)} IS NOT NULL")
        parts = [replace(bound, optional=side.optional - {doubtful})]
        parts.append(side.where(f"{column(doubtful)} IS NULL").without([doubtful]))
        joins = [self.join(x, right) if side is left else self.join(left, x) for x in parts]
        return self.union(joins)

    def with_copies(self, rows: Solutions) -> tuple[Solutions, dict[Variable, Variable]]:
        """The solutions with a copy of each variable, by which a row is known after a join."""
        rows = self.stored(rows)
        copies = {each: Variable(f" {rows.relation} {n}") for n, each in enumerate(rows.variables)}
        for original, copy in copies.items():
            rows = rows.copying(original, copy)
        return rows, copies

    def unmatched(
        self, rows: Solutions, matched: Solutions, copies: Mapping[Variable, Variable]
    ) -> Solutions:
        """The rows whose copies are not among those matched."""
        pairs = (f"a.{column(x)} IS NOT DISTINCT FROM b.{column(y)}" for x, y in copies.items())
        anti = f"{rows.relation} a ANTI JOIN {matched.relation} b ON {all_of(pairs)}"
        return replace(rows, relation=subquery(f"SELECT a.* FROM {anti}"))

    def with_unmatched(
        self, rows: Solutions, matched: Solutions, copies: Mapping[Variable, Variable]
    ) -> Solutions:
        matched = self.stored(matched)
        return self.union([matched.without(copies.values()), self.unmatched(rows, matched, copies)])

    def minus(
        self, left: Solutions, right: Solutions, fixed: Collection[Variable] = ()
    ) -> Solutions:
        """The left solutions that agree with no right one in some variable that is not `fixed`."""
        left, right, shared = self._ready(left, right.keeping(left.variables))
        if not (free := [each for each in shared if each not in fixed]):
            return left
        if not (left.optional | right.optional) & {*shared}:
            return self.semi_join(left, right, is_negated=True)
        kept, copies = self.with_copies(left)
        right, theirs = self.with_copies(right)
        meet = (f"{column(copies[each])} + {column(theirs[each])} IS NOT NULL" for each in free)
        return self.unmatched(left, self.join(kept, right).where(" OR ".join(meet)), copies)

    def semi_join(
        self, left: Solutions, right: Solutions, *, is_negated: bool = False
    ) -> Solutions:
        """The left solutions that some right one, or none, equals in all shared variables."""
        left, right, shared = self._ready(left, right)
        same = self._same(shared, "IS NOT DISTINCT FROM" if left.optional & {*shared} else "=")
        joined = f"{left.relation} a {'ANTI' if is_negated else 'SEMI'} JOIN {right.relation} b"
        return replace(left, relation=subquery(f"SELECT a.* FROM {joined} ON {same}"))

    def union(self, parts: Sequence[Solutions]) -> Solutions:
        variables = tuple(dict.fromkeys(each for part in parts for each in part.variables))
        as_ids = {each for part in parts for each in part.variables if each not in part.texts}
        parts = [self.with_ids(part, as_ids) for part in parts]
        if len(parts) > _MOST_BRANCHES:
            starts = range(0, len(parts), _MOST_BRANCHES)
            chunks = (self.union(parts[at : at + _MOST_BRANCHES]) for at in starts)
            return self.union(list(map(self.stored, chunks)))

        def select(part: Solutions) -> str:
            absent = {
                x: "BIGINT" if x in as_ids else "VARCHAR"
                for x in variables
                if x not in part.variables
            }
            cells = (
                f"NULL::{absent[x]} AS {column(x)}" if x in absent else column(x) for x in variables
            )
            return f"SELECT {listed(cells) or '1 AS one'} FROM {part.relation}"

        optional = {x for x in variables for p in parts if x in p.optional or x not in p.variables}
        sizes = [part.most for part in parts if part.most is not None]
        most = sum(sizes) if len(sizes) == len(parts) else None
        relation = subquery(union_all(map(select, parts)))
        return Solutions(
            relation, variables, frozenset(optional), frozenset(variables) - as_ids, most
        )

    def numbered(self, rows: Solutions, variable: Variable, first: int = 1) -> Solutions:
        """With a number for each row. Rows are numbered in the order of their text."""
        order = listed(map(text_column, rows.variables)) or "1"
        spelled = replace(rows, relation=self.spelled(rows, rows.variables))
        number = f"row_number() OVER (ORDER BY {order})::BIGINT + {first - 1}"
        return self.stored(spelled.extended(variable, number))


def text_column(variable: Variable) -> str:
    return f"t{column(variable)}"
