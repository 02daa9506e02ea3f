"""One form for all the spellings of an axiom, so that `==` is structural equivalence."""

from collections.abc import Iterable, Mapping

from palo_cli.model.content_labels import content_labels
from palo_cli.model.terms import Row, Term, is_blank
from palo_cli.model.vocabulary import OWL, RDFS
from palo_cli.owl.structure import SIGNATURES, Argument, OwlObject, sort_key, term_of

# For the constructors whose operands are a set, how many arguments come before that set.
_SETS = {
    **{kind: 0 for kind, sorts in SIGNATURES.items() if sorts[-1][-1] in "+*"},
    "InverseObjectProperties": 0,
    "DisjointUnion": 1,
    "DatatypeRestriction": 1,
}
for _ordered in ("Ontology", "ObjectPropertyChain", "FeatureChain", "BuiltInAtom"):
    del _SETS[_ordered]
# Here a repeated operand has a meaning: DisjointClasses(:A :A) makes :A empty.
_KEEPS_REPEATS = ("Disjoint", "Different", "Inverse")
_MOST_PAIRED = 30


def canonical(axiom: OwlObject, renamed: Mapping[Term, Term] | None = None) -> OwlObject:
    """The axiom without lines, with its sets sorted, and with other terms for those `renamed`.

    Spellings that RDF or the OWL API cannot tell apart are made equal too: the case of a
    language tag, `min 1 owl:Thing` and `min 1`, a union of one, an assertion of an inverse.
    Deep expressions need `deep_recursion`.
    """
    kind, parts = axiom.kind, [_argument(each, renamed) for each in axiom.arguments]
    if kind in _SETS:
        start = _SETS[kind]
        members = parts[start:] if kind.startswith(_KEEPS_REPEATS) else set(parts[start:])
        parts[start:] = sorted(members, key=sort_key)
    elif kind.endswith("Cardinality"):
        parts[0] = Term(term_of(parts[0]).lstrip("0") or "0")
        if parts[-1] in (OWL.Thing, RDFS.Literal):
            parts.pop()
    elif kind == "ObjectPropertyAssertion" and isinstance(parts[0], OwlObject):
        parts = [parts[0].arguments[0], parts[2], parts[1]]
    if not axiom.annotations:
        return OwlObject(kind, tuple(parts))
    notes = {canonical(each, renamed) for each in axiom.annotations}
    return OwlObject(kind, tuple(parts), tuple(sorted(notes, key=sort_key)))


def _argument(part: Argument, renamed: Mapping[Term, Term] | None) -> Argument:
    if isinstance(part, OwlObject):
        made = canonical(part, renamed)
        is_single = len(made.arguments) == 1 and made.kind.endswith(("UnionOf", "IntersectionOf"))
        return made.arguments[0] if is_single else made
    if part[0] == '"' and part[-1] not in '">':
        text, at, language = part.rpartition("@")
        return Term(text + at + language.lower())
    return renamed.get(part, part) if renamed else part


def canonical_set(axioms: Iterable[OwlObject]) -> set[OwlObject]:
    """The canonical axioms, in which anonymous individuals are labelled by what is said of them."""
    found = set(map(canonical, axioms))
    if anonymous := [axiom for axiom in found if _has_blank_node(axiom)]:
        labels = content_labels(row for axiom in anonymous for row in _rows(axiom))
        found.difference_update(anonymous)
        found.update(canonical(axiom, labels) for axiom in anonymous)
    return found


def _has_blank_node(expression: OwlObject) -> bool:
    for part in expression.arguments + expression.annotations:
        if part[0] == "_" if isinstance(part, str) else _has_blank_node(part):
            return True
    return False


def _rows(axiom: OwlObject) -> list[Row]:
    """Rows that tie the axiom's anonymous individuals to its shape, whatever their labels."""
    terms, due = [], [axiom]
    for each in due:
        due += [part for part in each.arguments + each.annotations if not isinstance(part, str)]
        terms += [part for part in each.arguments if isinstance(part, str) and is_blank(part)]
    shape = Term(sort_key(canonical(axiom, dict.fromkeys(terms, Term("_")))))
    if axiom.kind.endswith("PropertyAssertion") or axiom.kind == "AnnotationAssertion":
        return [(shape, shape, *terms)]
    if len(terms) > _MOST_PAIRED:
        return [(Term(f"_:~axiom{id(axiom)}"), shape, each) for each in terms]
    return [(one, shape, other) for one in terms for other in terms]
