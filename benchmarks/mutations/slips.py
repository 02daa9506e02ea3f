"""Kinds of slips, each an edit of the text that matches a pattern.

They come from the specifications of OWL 2, RDF/XML, XSD, SKOS and OBO 1.4, and from the issue
trackers of ROBOT, FIBO, EMMO, QUDT, GO, HPO, Uberon and others.

Edits that give another sound ontology, such as `only` for `some`, are left out: no linter can
know what was meant.
"""

from typing import NamedTuple


class Slip(NamedTuple):
    name: str
    pattern: str
    replacement: str
    alone: bool = False
    """Whether it may hide other slips, as a syntax error does."""
