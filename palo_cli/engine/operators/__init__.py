"""Tests, functions and aggregates, each a row in a table with its SQL."""
