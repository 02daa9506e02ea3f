"""The term dictionary on Spark, where no one machine may number all terms."""

from collections.abc import Iterable

from palo_cli.engine.dictionary import LITERALS, SPELLING, TERMS, Dictionary
from palo_cli.engine.literal_values import COLUMNS
from palo_cli.engine.sql import Relation
from palo_cli.model.terms import Term, is_literal
from palo_cli.spark.database import SparkDatabase
from palo_cli.spark.embedded import read_literals


class SparkDictionary(Dictionary):
    _db: SparkDatabase

    def ids(self, terms: Iterable[Term]) -> list[int]:
        """Every statement is a job here, so the driver numbers the new names itself."""
        terms = list(terms)
        if wanted := sorted(set(terms) - self._ids.keys()):
            table = self._db.create_from_rows("wanted", {"text": "VARCHAR"}, zip(wanted))
            self._ids.update(self._db.rows(f"SELECT text, id FROM terms JOIN {table} USING (text)"))
            self._db.drop(table)
            names = [term for term in wanted if term not in self._ids and not is_literal(term)]
            self._ids.update((name, id) for id, name in enumerate(names, self._size + 1))
            self._db.append_rows("terms", ((str(self._ids[name]), name) for name in names))
            self._size += len(names)
        return super().ids(terms)

    def _add_names(self, texts: Relation) -> None:
        numbered = self._numbered(f"SELECT text FROM {texts}")
        self._db.append(TERMS, f"SELECT id, text FROM {numbered}")
        self._db.drop(numbered)

    def _add_literals(self, texts: Relation) -> None:
        db = self._db
        schema = db.frame(f"SELECT text, {COLUMNS} FROM literals, terms").schema
        parsed = db.keep("parsed", db.frame(f"FROM {texts}").mapInArrow(read_literals, schema))
        values = self._numbered(
            f"SELECT DISTINCT datatype, key FROM {parsed} ANTI JOIN literals USING (datatype, key)"
        )
        numbered = db.create(
            "numbered",
            f"""SELECT first_free + {SPELLING} * (
                    rank() OVER (PARTITION BY key, datatype ORDER BY text) - 1) AS id,
                    text, {COLUMNS}
                FROM {parsed} JOIN (
                    SELECT datatype, key, id AS first_free FROM {values}
                    UNION ALL SELECT datatype, key, max(id) + {SPELLING}
                    FROM literals SEMI JOIN {parsed} USING (datatype, key) GROUP BY ALL
                ) USING (datatype, key)""",
        )
        db.append(TERMS, f"SELECT id, text FROM {numbered}")
        db.append(LITERALS, f"SELECT id, {COLUMNS} FROM {numbered}")
        self.has_respellings |= db.count(numbered) > db.count(values)
        db.drop(parsed, values, numbered)

    def _numbered(self, select: str) -> Relation:
        """A table of the rows, each with a new `id`: its place in its file, after those before."""
        db = self._db
        table, offsets = db.create("unnumbered", select), []
        names = db.column_names(table)
        for name, size in db.file_sizes(table).items():
            offsets.append((name, str(self._size + 1)))
            self._size += size
        firsts = db.create_from_rows("firsts", {"file": "VARCHAR", "first": "BIGINT"}, offsets)
        places = ("_metadata.file_name AS file", "_metadata.row_index AS place")
        rows = db.files_of(table).selectExpr("*", *places).join(db.files_of(firsts), "file")
        numbered = db.keep("numbered", rows.selectExpr("first + place AS id", *names))
        db.drop(table, firsts)
        return numbered
