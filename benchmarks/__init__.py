"""Whole-process time and memory of palo beside its peers. Run with `make bench`."""
