"""Checks on ontologies and data, and reports of their findings."""
