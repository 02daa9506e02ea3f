"""The term dictionary: tables `terms(id, text)` and `literals(id, …values)`.

Literals keep their spelling but match by value. The low bits of an id number the value and
the high bits its spelling, so "2.5" and "02.50" differ as ids and agree under `value_of`.
Otherwise the order of ids means nothing, and may change from run to run.
"""

from collections.abc import Iterable, Sequence
from zlib import crc32

from palo_cli.engine.database import Database
from palo_cli.engine.literal_values import COLUMNS, literal_values
from palo_cli.engine.sql import Relation, StoredTable, listed, subquery, user_text
from palo_cli.model.terms import Term, is_literal, split_literal

TERMS, LITERALS = StoredTable("terms"), StoredTable("literals")
SPELLING = 2**36
_FEW_TERMS = 300

NUMBERING = f"{SPELLING:x}-{crc32(literal_values(Relation('texts')).encode()):08x}"
"""Changes with the rules that give terms their ids and values, so saved ones can be checked."""


class Dictionary:
    def __init__(self, db: Database):
        self._db = db
        self._ids: dict[Term, int] = {}
        self._size = 0
        self._datatypes: tuple[int, list[Term]] = 0, []
        self._recased: tuple[int, list[int]] = 0, []
        self.has_respellings = False
        self.base: str | None = None
        """The attached database whose terms this dictionary extends, if any."""
        self.added_terms, self.added_literals = TERMS, LITERALS
        """The tables of what is not in `base`."""
        db.declare("terms", "id BIGINT, text VARCHAR")
        db.declare(
            "literals",
            """id BIGINT, datatype VARCHAR, written VARCHAR, language VARCHAR,
                number DOUBLE, whole BIGINT, moment TIMESTAMP, key VARCHAR""",
        )

    @property
    def size(self) -> int:
        """Every term that is added from now on has a greater id."""
        return self._size

    @property
    def is_empty(self) -> bool:
        return not self._size and not self.base

    def datatypes(self) -> list[Term]:
        """Those of all literals known so far."""
        if self._datatypes[0] != self._size:
            found = self._db.rows("SELECT DISTINCT datatype FROM literals")
            self._datatypes = self._size, [datatype for (datatype,) in found]
        return self._datatypes[1]

    def build_on(self, base: str) -> None:
        """Start an empty dictionary from the two tables of an attached database, in place."""
        self.base = base
        self.added_terms, self.added_literals = map(StoredTable, ("added_terms", "added_literals"))
        for table in ("terms", "literals"):
            self._db.execute(
                f"""ALTER TABLE {table} RENAME TO added_{table};
                CREATE VIEW {table} AS FROM {base}.{table} UNION ALL FROM added_{table}"""
            )
        [(self._size, self.has_respellings)] = self._db.rows(
            f"""SELECT coalesce(max(id & {SPELLING - 1}), 0), coalesce(max(id), 0) >= {SPELLING}
                FROM terms"""
        )

    def id(self, term: Term) -> int:
        return self._ids[term] if term in self._ids else self.ids([term])[0]

    def ids(self, terms: Iterable[Term]) -> list[int]:
        """The ids of terms, which are added if new. One call for many is much the faster."""
        terms = list(terms)
        wanted = sorted(set(terms) - self._ids.keys())
        if wanted and len(wanted) <= _FEW_TERMS and self._db.is_local:
            wanted = self._after_adding_few(wanted)
        if wanted:
            table = self._db.create_from_rows("wanted", {"text": "VARCHAR"}, zip(wanted))
            # The one pass over all terms, which counts when they are a large store's.
            known = self._db.create("known", f"FROM terms SEMI JOIN {table} USING (text)")
            found = self._db.rows(f"SELECT text, id FROM {known}")
            if len(found) < len(wanted):
                self._add_new(f"SELECT text FROM {table} ANTI JOIN {known} USING (text)")
                added = f"SELECT text, id FROM {self.added_terms} JOIN {table} USING (text)"
                found += self._db.rows(added)
            self._ids.update(found)
            self._db.drop(table, known)
        return [self._ids[term] for term in terms]

    def texts(self, ids: Iterable[int]) -> dict[int, Term]:
        """The terms that have these ids."""
        lookup = "SELECT id, text FROM terms WHERE id IN (SELECT unnest(?))"
        wanted = sorted(set(ids))
        return dict(self._db.rows(lookup, [wanted])) if wanted else {}

    def value_of(self, id_sql: str) -> str:
        """SQL that is equal for two ids exactly when they spell one value.

        It depends on the terms known so far, so add any new ones first.
        """
        return f"({id_sql} & {SPELLING - 1})" if self.has_respellings else id_sql

    def term_of(self, id_sql: str) -> str:
        """SQL that is equal for two ids of one RDF term, whose language tag may have any case."""
        if self.has_respellings and self._recased[0] != self._size:
            later = f"SELECT id FROM literals WHERE language IS NOT NULL AND id >= {SPELLING}"
            self._recased = self._size, sorted(number for (number,) in self._db.rows(later))
        if not (ids := self._recased[1]):
            return id_sql
        is_recased = f"{id_sql} IN ({listed(ids)})"
        return f"(CASE WHEN {is_recased} THEN {self.value_of(id_sql)} ELSE {id_sql} END)"

    def matches(self, id_sql: str, term: Term) -> str:
        """SQL that tests whether an id is this term, or another lexical form of its value."""
        value = self.id(term) % SPELLING
        return f"{self.value_of(id_sql) if is_literal(term) else id_sql} = {value}"

    def same(self, left: Sequence[str], right: Sequence[str]) -> str:
        """SQL that compares two lists of ids by value."""
        pairs = zip(left, right, strict=True)
        return " AND ".join(f"{self.value_of(a)} = {self.value_of(b)}" for a, b in pairs) or "TRUE"

    def distinct(self, columns: Sequence[str], source: Relation) -> str:
        """A select of the rows that differ by value, each in its first spelling."""
        if not self.has_respellings:
            return f"SELECT DISTINCT {listed(columns)} FROM {source}"
        firsts = listed(f"min({column}) AS {column}" for column in columns)
        return f"SELECT {firsts} FROM {source} GROUP BY {listed(map(self.value_of, columns))}"

    def add(self, select: str) -> None:
        """Add the terms that `select` gives in a column named `text`."""
        self._add_new(
            f"""SELECT text FROM (SELECT DISTINCT text FROM ({select}) WHERE text IS NOT NULL)
                ANTI JOIN terms USING (text)"""
        )

    def _after_adding_few(self, wanted: list[Term]) -> list[Term]:
        """Look terms up and add them without scratch tables. Gives those that are still wanted."""
        db = self._db
        self._ids.update(db.rows(f"SELECT text, id FROM terms WHERE text IN {_list(wanted)}"))
        unknown = [term for term in wanted if term not in self._ids]
        literals = list(filter(is_literal, unknown))
        if literals and not self._enter_as_new_values(literals):
            literals = []
        names = [term for term in unknown if not is_literal(term)]
        if new := {term: id for id, term in enumerate([*literals, *names], self._size + 1)}:
            rows = listed(f"({id}, {user_text(term)})" for term, id in new.items())
            self._size += db.append(self.added_terms, f"VALUES {rows}")
            self._ids |= new
        return [term for term in unknown if term not in new]

    def _enter_as_new_values(self, literals: Sequence[Term]) -> bool:
        """Give them the next ids, unless one of them is another lexical form of a known value."""
        db, given = self._db, subquery("SELECT unnest(CAST($1 AS VARCHAR[])) AS text")
        datatype, *others = {split_literal(each).datatype for each in literals}
        insert = f"""INSERT INTO {self.added_literals}
            SELECT CAST($2 AS BIGINT) + row_number() OVER (), {COLUMNS}
            FROM ({literal_values(given, None if others else datatype)}) RETURNING key"""
        texts, last = f"[{listed(map(user_text, literals))}]", f"CAST({self._size} AS BIGINT)"
        keys = [key for (key,) in db.prepared(insert, texts, last)]
        values = db.rows(f"SELECT datatype, key FROM literals WHERE key IN {_list(keys)}")
        if len(set(values)) == len(values):
            return True
        db.execute(f"DELETE FROM {self.added_literals} WHERE id & {SPELLING - 1} > {self._size}")
        return False

    def _add_new(self, select: str) -> None:
        new = self._db.create("new_terms", select)
        self._add_names(subquery(f"""SELECT text FROM {new} WHERE NOT starts_with(text, '"')"""))
        literals = subquery(f"""SELECT text FROM {new} WHERE starts_with(text, '"')""")
        if self._db.count(literals):
            self._add_literals(literals)
        self._db.drop(new)

    def _add_names(self, texts: Relation) -> None:
        numbered = f"SELECT {self._size} + row_number() OVER (), text FROM {texts}"
        self._size += self._db.append(self.added_terms, numbered)

    def _add_literals(self, texts: Relation) -> None:
        db = self._db
        parsed = db.create("parsed", literal_values(texts))
        # Most values have one spelling, and need none of the sorting below.
        shared = db.create(
            "shared",
            f"""SELECT datatype, key, max(id) AS latest FROM (
                    SELECT datatype, key, NULL AS id FROM {parsed} UNION ALL
                    SELECT datatype, key, id FROM literals SEMI JOIN {parsed} USING (datatype, key)
                ) GROUP BY ALL HAVING count(*) > 1""",
        )
        with_shared = f"JOIN {shared} USING (datatype, key)"
        is_any_shared = db.has_rows(shared)
        single = f"{parsed} ANTI {with_shared}" if is_any_shared else parsed
        self._enter(f"{self._size} + row_number() OVER ()", single)
        if is_any_shared:
            new_value = f"{self._size} + dense_rank() OVER (ORDER BY key, datatype)"
            spelling = "rank() OVER (PARTITION BY key, datatype ORDER BY text) - 1"
            id_sql = f"coalesce(latest + {SPELLING}, {new_value}) + {SPELLING} * ({spelling})"
            self._enter(id_sql, f"{parsed} {with_shared}")
            self.has_respellings = True
        db.drop(parsed, shared)

    def _enter(self, id_sql: str, literals: str) -> None:
        numbered = self._db.create("numbered", f"SELECT {id_sql} AS id, * FROM {literals}")
        self._size += self._db.append(self.added_terms, f"SELECT id, text FROM {numbered}")
        self._db.append(self.added_literals, f"SELECT id, {COLUMNS} FROM {numbered}")
        self._db.drop(numbered)


def _list(texts: Iterable[str]) -> str:
    return f"({listed(map(user_text, texts))})"
