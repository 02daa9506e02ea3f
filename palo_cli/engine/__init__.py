"""Stores tuples as integers in DuckDB and runs plans on them."""
