"""Turns OBO identifiers into IRIs, and tags into annotation properties."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from palo_cli.formats.obo.frames import Frame
from palo_cli.formats.owl_syntax.tokens import STANDARD_PREFIXES
from palo_cli.formats.reading.names import checked_iri
from palo_cli.formats.sources import Source
from palo_cli.model.terms import Term
from palo_cli.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS

PROPERTIES = {
    "name": RDFS.label,
    "comment": RDFS.comment,
    "remark": RDFS.comment,
    "is_obsolete": OWL.deprecated,
    "def": OBO.IAO_0000115,
    "replaced_by": OBO.IAO_0100001,
    "expand_expression_to": OBO.IAO_0000424,
    "expand_assertion_to": OBO.IAO_0000425,
    "is_anti_symmetric": OBO.IAO_0000427,
    "namespace": OBO_IN_OWL.hasOBONamespace,
    "alt_id": OBO_IN_OWL.hasAlternativeId,
    "xref": OBO_IN_OWL.hasDbXref,
    "xref_analog": OBO_IN_OWL.hasDbXref,
    "subset": OBO_IN_OWL.inSubset,
    "format-version": OBO_IN_OWL.hasOBOFormatVersion,
    "namespace-id-rule": OBO_IN_OWL.NamespaceIdRule,
}
"""Any other tag is a property of its own name in `OBO_IN_OWL`."""

SCOPES = {
    scope: OBO_IN_OWL[f"has{scope.title()}Synonym"]
    for scope in ("EXACT", "NARROW", "BROAD", "RELATED")
}

LABELS = {
    OBO.IAO_0000115: "definition",
    OBO.IAO_0000231: "has obsolescence reason",
    OBO.IAO_0000424: "expand expression to",
    OBO.IAO_0000425: "expand assertion to",
    OBO.IAO_0000427: "antisymmetric property",
    OBO.IAO_0100001: "term replaced by",
    OBO_IN_OWL.NamespaceIdRule: "namespace-id-rule",
    OBO_IN_OWL.SubsetProperty: "subset_property",
    OBO_IN_OWL.SynonymTypeProperty: "synonym_type_property",
    OBO_IN_OWL.consider: "consider",
    OBO_IN_OWL.hasAlternativeId: "has_alternative_id",
    OBO_IN_OWL.hasDbXref: "database_cross_reference",
    OBO_IN_OWL.hasOBOFormatVersion: "has_obo_format_version",
    OBO_IN_OWL.hasOBONamespace: "has_obo_namespace",
    OBO_IN_OWL.hasScope: "has_scope",
    OBO_IN_OWL.hasSynonymType: "has_synonym_type",
    OBO_IN_OWL.inSubset: "in_subset",
    OBO_IN_OWL.shorthand: "shorthand",
    **{term: f"has_{scope.lower()}_synonym" for scope, term in SCOPES.items()},
}
"""The labels that the OWL API gives the properties behind OBO's tags."""

DEFINITIONS = {
    "subsetdef": (OBO_IN_OWL.SubsetProperty, RDFS.comment),
    "synonymtypedef": (OBO_IN_OWL.SynonymTypeProperty, RDFS.label),
}
"""For the header's tags that define a property, its parent and the property of its text."""

_SPACES = {**STANDARD_PREFIXES, "oboInOwl": str(OBO_IN_OWL)}
_ADDRESS = re.compile(r"(?:https?|ftp|urn|file|mailto):")


class Identifiers:
    def __init__(self, source: Source, header: Frame, typedefs: Sequence[Frame]):
        self._source = source
        self.ontology = next(iter(header.words("ontology")), "")
        own = self.ontology or Path(source.name).name.partition(".")[0].strip("-") or "TEMP"
        self._home, self._spaces = home_of(own), dict[str, str]()
        source.declare("obo", str(OBO))
        if own.isalnum():
            source.declare(own, self._home)
        source.declare("oboInOwl", str(OBO_IN_OWL))
        for clause in header.clauses:
            if clause.tag == "idspace" and len(clause.words) > 1:
                self._spaces[clause.words[0]] = clause.words[1]
                source.declare(*clause.words[:2])
        self.shorthands = {
            name: min(xrefs, key=precedence)
            for frame in typedefs
            for name in frame.words("id")
            if ":" not in name and (xrefs := [x for x in frame.words("xref") if x != name])
        }
        """A relation such as part_of has the IRI of its xref, and of RO or BFO by preference."""
        self._known: dict[str, Term] = {}

    def iri(self, identifier: str, line: int) -> Term:
        if identifier not in self._known:
            address = self._address(self._formal(identifier))
            self._known[identifier] = checked_iri(address, self._source, line)
        return self._known[identifier]

    def property(self, tag: str, line: int) -> Term:
        """The annotation property for a tag, or for the name of a qualifier."""
        return PROPERTIES.get(tag) or self.iri(tag if ":" in tag else f"oboInOwl:{tag}", line)

    def ontology_iri(self, name: str, line: int) -> Term:
        address = name if _ADDRESS.match(name) else f"{OBO}{name}.owl"
        return checked_iri(address, self._source, line)

    def _formal(self, identifier: str) -> str:
        """The xref of a shorthand may be another shorthand."""
        seen = set()
        while identifier in self.shorthands and identifier not in seen:
            seen.add(identifier)
            identifier = self.shorthands[identifier]
        return identifier

    def _address(self, identifier: str) -> str:
        full, space = expanded(identifier, self._home, self._spaces), identifier.partition(":")[0]
        if full.startswith(namespace := f"{OBO}{space}_") and space != identifier:
            self._source.declare(space, namespace)
        return full


def precedence(xref: str) -> tuple[bool, bool]:
    """Of a relation's xrefs, the first with the least of these gives it its IRI."""
    return not xref.startswith("RO:"), not xref.startswith("BFO:")


def is_address(identifier: str) -> bool:
    return bool(_ADDRESS.match(identifier))


def home_of(ontology: str) -> str:
    """The namespace of the identifiers that have no prefix."""
    return f"{ontology if _ADDRESS.match(ontology) else str(OBO) + ontology.replace(' ', '_')}#"


def expanded(identifier: str, home: str, idspaces: Mapping[str, str] | None = None) -> str:
    space, colon, local = identifier.partition(":")
    if _ADDRESS.match(identifier):
        return identifier
    if not colon:
        return home + identifier
    if namespace := (idspaces and idspaces.get(space)) or _SPACES.get(space):
        return namespace + local
    return f"{OBO}{space}#_{local}" if "_" in local else f"{OBO}{space}_{local}"
