"""The names that RDF/XML reserves, and the shape of XML names."""

import re

from palo_cli.model.vocabulary import RDF
from palo_cli.model.xsd import NAME_PART, NC_NAME_PATTERN

_NAME_CHARACTERS = re.compile(f"[{NAME_PART}]+")
NC_NAME = re.compile(NC_NAME_PATTERN)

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
