"""The exact axioms that may stand for one which a format cannot hold as it is.

They are worked out from the OWL API's own rendering, and share no code with palo's writers.
Each function gives the axioms that the other side must have, or none if it does not apply.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache
from itertools import combinations
from typing import NamedTuple

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^<[^>]*>)?|<[^>]*>|\w*\(|\)|[^\s()]+')
_UNORDERED = re.compile(r"Equivalent|Disjoint(?!Union)|Same|Different|InverseObj|\w+(ion|One)Of")
_PADDING = re.compile(r"^(?:\s|\\n)+|(?:\s|\\n)+$")
_EMPTY = {"ObjectIntersectionOf": "Thing", "ObjectUnionOf": "Nothing", "ObjectOneOf": "Nothing"}
_MIRRORED = {
    "ObjectPropertyDomain": "ObjectPropertyRange",
    "FunctionalObjectProperty": "InverseFunctionalObjectProperty",
}
_MIRRORED |= {value: key for key, value in _MIRRORED.items()}


class Tree(NamedTuple):
    kind: str
    parts: tuple
    notes: frozenset = frozenset()


def made(kind: str, *parts: object, notes: Iterable[Tree] = ()) -> Tree:
    is_set = _UNORDERED.match(kind) or kind in ("Body", "Head")
    return Tree(kind, tuple(sorted(set(parts), key=repr)) if is_set else parts, frozenset(notes))


def parsed(axiom: str) -> Tree:
    stack: list[list] = [[]]
    for token in _TOKEN.findall(axiom):
        if token == ")":
            kind, *parts = stack.pop()
            notes = [each for each in parts if getattr(each, "kind", "") == "Annotation"]
            stack[-1].append(
                made(kind, *(each for each in parts if each not in notes), notes=notes)
            )
        elif token.endswith("("):
            stack.append([token[:-1]])
        else:
            stack[-1].append(token)
    return stack[0][0]


class Side:
    """The axioms that the OWL API finds in one file, parsed only as far as they are asked for."""

    def __init__(self, axioms: Iterable[str]):
        self._axioms = axioms
        self.trees = cache(self._trees)
        self.by_plain_form = cache(self._by_plain_form)

    def __contains__(self, axiom: Tree) -> bool:
        is_annotation = axiom.kind == "AnnotationAssertion"
        return axiom in self.trees(axiom.kind, axiom.parts[0] if is_annotation else "")

    def mentions(self, text: str) -> list[Tree]:
        """One axiom with this text in it, if there is any."""
        found = next((each for each in self._axioms if text in each), None)
        return [parsed(found)] if found else []

    def _trees(self, kinds: str, text: str = "") -> set[Tree]:
        kind = re.compile(rf"(?:{kinds})\(")
        return {parsed(each) for each in self._axioms if text in each and kind.match(each)}

    def _by_plain_form(self, kind: str) -> dict[Tree, Tree]:
        return {plain: each for each in self.trees(kind) if (plain := _plain(each)) != each}


def _plain(axiom: Tree) -> Tree:
    def text(part: object) -> object:
        if not (isinstance(part, str) and part.startswith('"')):
            return part
        return '"' + _PADDING.sub("", part[1 : part.rindex('"')]) + '"'

    return Tree(axiom.kind, tuple(map(text, axiom.parts)))


def _inverse(role: object) -> object:
    return role.parts[0] if isinstance(role, Tree) else made("ObjectInverseOf", role)


def original_of_copy(axiom: Tree, other: Side) -> list[Tree]:
    """The same axiom with a language, a datatype or more annotations."""
    found = other.by_plain_form(axiom.kind).get(_plain(axiom))
    return [found] if found else []


def without_annotations(axiom: Tree, _other: Side) -> list[Tree]:
    return [axiom._replace(notes=frozenset())]


def without_inner_annotations(axiom: Tree, other: Side) -> list[Tree]:
    return [axiom._replace(notes=frozenset(without_annotations(n, other)[0] for n in axiom.notes))]


def as_equivalence(axiom: Tree, _other: Side) -> list[Tree]:
    both = made("ObjectIntersectionOf", *axiom.parts)
    return [made("EquivalentClasses", axiom.parts[0], both, notes=axiom.notes)]


def without_inverse(axiom: Tree, _other: Side) -> list[Tree]:
    kind, (first, *rest), notes = axiom
    if kind.endswith("Assertion"):
        return [made(kind, _inverse(first), *reversed(rest), notes=notes)]
    if kind not in ("SubObjectPropertyOf", "InverseObjectProperties"):
        return [made(_MIRRORED.get(kind, kind), _inverse(first), *rest, notes=notes)]
    if getattr(first, "kind", "") == "ObjectPropertyChain":
        chain = made(first.kind, *map(_inverse, reversed(first.parts)))
        return [made(kind, chain, _inverse(rest[0]), notes=notes)]
    return [made(kind, *map(_inverse, axiom.parts), notes=notes)]


def plain_rule(axiom: Tree, _other: Side) -> list[Tree]:
    def atom(each: Tree) -> Tree:
        is_inverse = each.kind == "ObjectPropertyAtom" and isinstance(each.parts[0], Tree)
        return made(each.kind, _inverse(each.parts[0]), *each.parts[:0:-1]) if is_inverse else each

    return [made(axiom.kind, *(made(half.kind, *map(atom, half.parts)) for half in axiom.parts))]


def key_of_named_class(axiom: Tree, other: Side) -> list[Tree]:
    keyed, *keys = axiom.parts
    for each in other.trees("EquivalentClasses"):
        if keyed in each.parts:
            for name in (part for part in each.parts if str(part).startswith("<urn:palo:keyed:")):
                return [each, made(axiom.kind, name, *keys, notes=axiom.notes)]
    return []


def as_pairs(axiom: Tree, other: Side) -> list[Tree]:
    """Pairs with the same annotations, which together link all the operands."""
    pairs = (made(axiom.kind, *pair, notes=axiom.notes) for pair in combinations(axiom.parts, 2))
    found, linked = [pair for pair in pairs if pair in other], {axiom.parts[0]}
    for _ in found:
        linked.update(*(pair.parts for pair in found if linked.intersection(pair.parts)))
    return found if len(linked) == len(axiom.parts) else []


def as_kind(*kinds: str) -> Callable[[Tree, Side], list[Tree]]:
    def counterparts(axiom: Tree, other: Side) -> list[Tree]:
        return [each for kind in kinds if (each := axiom._replace(kind=kind)) in other]

    return counterparts


def as_header_annotation(axiom: Tree, _other: Side) -> list[Tree]:
    return [made("Annotation", axiom.parts[0], axiom.parts[2])]


def as_assertion(axiom: Tree, other: Side) -> list[Tree]:
    """A header's annotation, said of some other IRI."""
    found = other.trees(r"\w+Assertion", axiom.parts[0])
    return [each for each in found if each.parts[::2] == axiom.parts]


def alternative_id(axiom: Tree, other: Side) -> list[Tree]:
    """The `alt_id` that names the subject."""
    name = axiom.parts[1][1:-1].rpartition("/")[2].replace("#_", "_")
    found = other.trees("AnnotationAssertion", "#hasAlternativeId>")
    return [each for each in found if each.parts[-1].replace(":", "_") == f'"{name}"']


def declared_relation(axiom: Tree, _other: Side) -> list[Tree]:
    return [made("Declaration", made("ObjectProperty", axiom.parts[1]))]


def default_namespace(axiom: Tree, _other: Side) -> list[Tree]:
    tag = axiom.parts[0].replace("hasOBONamespace", "default-namespace")
    return [made("Annotation", tag, axiom.parts[2])]


def annotated_axioms(axiom: Tree, other: Side) -> list[Tree]:
    """Those that have this assertion's property and value as an annotation."""
    (note,) = as_header_annotation(axiom, other)
    return [each for each in other.trees("DifferentIndividuals|DLSafeRule") if note in each.notes]


def uses_of_the_name(axiom: Tree, other: Side) -> list[Tree]:
    """Nothing stands for a declaration, but its name must still be there."""
    return other.mentions(axiom.parts[0].parts[0])


def typing_axioms(axiom: Tree, other: Side) -> list[Tree]:
    """Those which RDF states with a type or a predicate that only object properties have."""
    kinds = r"(Transitive|A?[Ss]ymmetric|\w*[Rr]eflexive|Inverse\w*)ObjectPropert\w+"
    name = axiom.parts[0].parts[0]
    return [each for each in other.trees(kinds) if name in each.parts]


def without_short_lists(axiom: Tree, _other: Side) -> list[Tree]:
    def simple(part: object) -> object:
        if not isinstance(part, Tree):
            return part
        if part.kind in _EMPTY and not part.parts:
            return f"<http://www.w3.org/2002/07/owl#{_EMPTY[part.kind]}>"
        if part.kind in _EMPTY and part.kind != "ObjectOneOf" and len(part.parts) == 1:
            return simple(part.parts[0])
        return made(part.kind, *map(simple, part.parts), notes=part.notes)

    return [simple(axiom)]


def with_errors_read(axiom: Tree, other: Side) -> list[Tree]:
    """The axioms that have an expression wherever the OWL API put a placeholder for an error."""

    def fits(own: object, theirs: object) -> bool:
        if not (isinstance(own, Tree) and isinstance(theirs, Tree)):
            return own == theirs or (isinstance(theirs, Tree) and "/error#Error" in own)
        if own.kind != theirs.kind or own.notes != theirs.notes:
            return False
        if _UNORDERED.match(own.kind):
            return all(any(fits(mine, each) for each in theirs.parts) for mine in own.parts)
        return len(own.parts) == len(theirs.parts) and all(map(fits, own.parts, theirs.parts))

    return [each for each in other.trees(axiom.kind) if fits(axiom, each)]


def with_inverse_key_as_name(axiom: Tree, _other: Side) -> list[Tree]:
    keyed, keys, data_keys = axiom.parts
    name = keys.parts[0].parts[0]
    key = made("HasKey", keyed, made("", "_:"), data_keys, notes=axiom.notes)
    return [key, made("InverseObjectProperties", name, _inverse(name))]


def with_data_property(axiom: Tree, _other: Side) -> list[Tree]:
    def data(part: object) -> object:
        if isinstance(part, Tree):
            return Tree(
                part.kind.replace("Object", "Data"), tuple(map(data, part.parts)), part.notes
            )
        return part.replace("2002/07/owl#Thing", "2000/01/rdf-schema#Literal")

    return [data(axiom)]


def with_qualifiers_as_iris(axiom: Tree, _other: Side) -> list[Tree]:
    notes = (
        made(note.kind, re.sub(r"\S+/oboInOwl#(?=http)", "<", note.parts[0]), note.parts[1])
        for note in axiom.notes
    )
    return [axiom._replace(notes=frozenset(notes))]


def with_text_as_value(axiom: Tree, _other: Side) -> list[Tree]:
    *start, value = axiom.parts
    name = value[1:-1].rpartition("/obo/")[2].replace("_", ":", 1)
    return [axiom._replace(parts=(*start, f'"{name}"'))]


def with_iri_as_value(axiom: Tree, _other: Side) -> list[Tree]:
    *start, value = axiom.parts
    name = value.strip('"')
    address = name if "://" in name else f"http://purl.obolibrary.org/obo/{name.replace(':', '_')}"
    return [axiom._replace(parts=(*start, f"<{address}>"))]
