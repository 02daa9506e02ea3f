"""Ontology toolkit and linter for data that changes over time."""
