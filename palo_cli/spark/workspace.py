"""A workspace whose tables are on Spark."""

from palo_cli.engine.database import Database
from palo_cli.engine.dictionary import Dictionary
from palo_cli.engine.workspace import Workspace
from palo_cli.spark.database import SparkDatabase
from palo_cli.spark.dictionary import SparkDictionary


class SparkWorkspace(Workspace):
    db: SparkDatabase

    def __init__(self, db: SparkDatabase, like: Workspace):
        """`like` has read the ontologies, and so knows the prefixes, units and configuration."""
        self.db = db
        super().__init__(like.warn)
        self.prefixes, self.declared_prefixes = like.prefixes, like.declared_prefixes
        self.units, self.configuration = like.units, like.configuration

    def _open(self, memory_limit: str | None) -> tuple[Database, Dictionary]:
        return self.db, SparkDictionary(self.db)
