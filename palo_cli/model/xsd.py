"""What every reader of XSD values agrees on: https://www.w3.org/TR/xmlschema11-2/

Dates and floats are not here, since each part needs its own reading of them: lint holds a text to
the letter of XSD, the engine also takes HFC's looser spellings, and the reasoners follow OWL 2.
"""

import re
from math import inf

from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import XSD

INTEGER_PATTERN = "[+-]?[0-9]+"
DECIMAL_PATTERN = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"
RATIONAL_PATTERN = f"{INTEGER_PATTERN}/0*[1-9][0-9]*"

STRING_PATTERNS = {
    XSD.normalizedString: r"[^\t\n\r]*",
    XSD.token: r"([^\t\n\r ]+( [^\t\n\r ]+)*)?",
    XSD.language: r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
}

# The insides of character classes, for XML's names without a colon.
NAME_START = (
    "A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
NAME_PART = f"{NAME_START}.0-9\xb7\u0300-\u036f\u203f\u2040-"
NC_NAME_PATTERN = f"[{NAME_START}][{NAME_PART}]*"

INTEGER_LIMITS: dict[Term, tuple[float, float]] = {
    XSD.integer: (-inf, inf),
    XSD.nonNegativeInteger: (0, inf),
    XSD.positiveInteger: (1, inf),
    XSD.nonPositiveInteger: (-inf, 0),
    XSD.negativeInteger: (-inf, -1),
    XSD.long: (-(2**63), 2**63 - 1),
    XSD.unsignedLong: (0, 2**64 - 1),
    XSD.int: (-(2**31), 2**31 - 1),
    XSD.unsignedInt: (0, 2**32 - 1),
    XSD.short: (-(2**15), 2**15 - 1),
    XSD.unsignedShort: (0, 2**16 - 1),
    XSD.byte: (-(2**7), 2**7 - 1),
    XSD.unsignedByte: (0, 2**8 - 1),
}
"""The least and the greatest value of each integer type."""


def fitting(pattern: str, text: str) -> str:
    """The text, or a ValueError if the pattern does not match all of it."""
    if not re.fullmatch(pattern, text):
        raise ValueError(text)
    return text
