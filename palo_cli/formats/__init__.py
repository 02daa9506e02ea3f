"""Reads files into the engine and writes tuples and tables out."""
