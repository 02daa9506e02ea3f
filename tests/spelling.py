"""Short spellings of tuples, for writing expectations."""

import re

from palo_cli.model.prefixes import BUILT_IN, Shortener
from palo_cli.model.term_syntax import TERM_PATTERN, parse_term


def rows(text):
    """The set of tuples in text with one on each line, in any spelling that palo reads."""
    lines = (re.findall(rf"{TERM_PATTERN}|\?", line) for line in text.splitlines())
    return {
        tuple(parse_term(token, BUILT_IN, first_column=not at) for at, token in enumerate(line))
        for line in lines
        if line
    }


def short(text):
    """The sorted lines of tuple output, with prefixes and with bare times."""
    lines = (Shortener().row(row) for row in rows(text))
    plain = (re.sub(r'"(\d+)"\^\^xsd:long', r"\1", line) for line in lines)
    return sorted(re.sub(r"\b(pal|logic):", "", line) for line in plain)
