"""The names that RDF/XML reserves, and the shape of XML names."""

import re

from palo_cli.model.vocabulary import RDF

_START = (
    "A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_LATER = f"[{_START}0-9.\xb7\u0300-\u036f\u203f\u2040-]"
_NAME_CHARACTERS = re.compile(f"{_LATER}+")
NC_NAME = re.compile(f"[{_START}]{_LATER}*")

SYNTAX_ATTRIBUTES = ("ID", "about", "parseType", "resource", "nodeID", "datatype")
_SYNTAX = {
    RDF[name] for name in ("RDF", *SYNTAX_ATTRIBUTES, "aboutEach", "aboutEachPrefix", "bagID")
}
NO_NODE = frozenset({*_SYNTAX, RDF.li})
NO_PROPERTY = frozenset({*_SYNTAX, RDF.Description})
NO_ATTRIBUTE = NO_NODE | NO_PROPERTY


def split_for_xml(address: str) -> str | None:
    """The shortest namespace that leaves an XML name of this IRI, if one does."""
    tail = _NAME_CHARACTERS.match(address[::-1])
    name = NC_NAME.search(address, len(address) - tail.end()) if tail else None
    namespace = name and address[: name.start()]
    return namespace if namespace and namespace != "http://www.w3.org/2000/xmlns/" else None
