"""Tells an axiom on the command line from a tuple or a file's name."""

import os
import re
from pathlib import PurePath

_AXIOM = re.compile(
    r"[\s)\]](SubClassOf|EquivalentTo|DisjointWith|SubPropertyOf|Domain|Range|Type|Fact):?[\s(]"
    r"|^\s*(Transitive|DisjointClasses):\s"
)


def is_axiom(statement: str) -> bool:
    """Whether this is `.elt` text such as `A SubClassOf B`."""
    return bool(_AXIOM.search(re.sub(r'"(?:[^"\\]|\\.)*"', '""', statement)))


def is_axiom_text(argument: str) -> bool:
    """Whether it is to be parsed, and not opened.

    Words with a misspelt keyword count too, since the parser's message helps more.
    """
    is_phrase = len(argument.split()) > 2 and not PurePath(argument).suffix
    return (is_phrase or is_axiom(argument)) and not os.access(argument, os.F_OK)
