"""Checks that take a reasoner."""

CLASH_CHECKS = ()
