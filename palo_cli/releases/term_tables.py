"""Lists the terms of an ontology as a table, with the column names of ROBOT's export."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from palo_cli.model.errors import Notice, PaloError, did_you_mean, unknown_choice
from palo_cli.model.prefixes import Shortener
from palo_cli.model.terms import Term, is_iri, is_literal, literal, split_literal, unbracketed
from palo_cli.model.vocabulary import DOM, OBO, OBO_IN_OWL, OWL, RDFS, TIME_CLASSES
from palo_cli.owl.entities import first_uses, is_built_in
from palo_cli.owl.manchester.labelled import labels_of
from palo_cli.owl.manchester.renderer import render
from palo_cli.owl.structure import Argument, OwlObject, plain_kind
from palo_cli.releases.ontologies import Loaded

Cell = list[str]
Values = Callable[[Term], Sequence[Argument]]

INCLUDED = {
    "classes": ("Class",),
    "properties": ("ObjectProperty", "DataProperty", "AnnotationProperty"),
    "individuals": ("NamedIndividual",),
    "datatypes": ("Datatype",),
}
STYLES = ("name", "id", "iri", "label")
_SELECTIONS = ("any", "named", "anon", "anonymous")
# The column in which an axiom puts its second argument, by its kind without "Object" or "Data".
_DIRECTED = {
    "SubClassOf": "SubClass Of",
    "SubPropertyOf": "SubProperty Of",
    "SubAnnotationPropertyOf": "SubProperty Of",
    **{f"{of}Property{end}": end for of in ("", "Annotation") for end in ("Domain", "Range")},
}
_MUTUAL = {
    "EquivalentClasses": "Equivalent Class",
    "EquivalentProperties": "Equivalent Property",
    "DisjointClasses": "Disjoint With",
    "DisjointProperties": "Disjoint With",
    "InverseProperties": "Inverse Of",
}
_OWN_NAMES = {"ID": "id", "CURIE": "id", "IRI": "iri", "LABEL": "label"}
_OF_PROPERTIES = ("Time Class", "Unit")
_COLUMNS = (
    *(*_OWN_NAMES, *_DIRECTED.values(), *_MUTUAL.values(), *_OF_PROPERTIES),
    *("SubClasses", "Type", "SYNONYMS"),
)
_SYNONYMS = (
    *(OBO_IN_OWL[f"has{scope}Synonym"] for scope in ("Exact", "Broad", "Narrow", "Related")),
    OBO.IAO_0000118,
)
_RESTRICTIONS = ("SomeValuesFrom", "AllValuesFrom", "HasValue", "Cardinality")


@dataclass(frozen=True)
class Export:
    columns: str = "ID|LABEL"
    include: Sequence[str] = ()
    sort: str = ""
    style: str = "name"
    named_only: bool = False
    lang: str = "en"


@dataclass(frozen=True)
class TermTable:
    headings: tuple[str, ...]
    rows: list[list[Cell]]


def term_table(loaded: Loaded, how: Export) -> TermTable:
    """A row for each term of the named files. Their imports supply labels and other values."""
    if how.style not in STYLES:
        raise unknown_choice("way to name terms", how.style, STYLES)
    headings = tuple(each.strip() for each in how.columns.split("|"))
    facts = _Facts(loaded, how)
    columns = [facts.column(heading) for heading in headings]
    rows = [[column(term) for column in columns] for term in _terms(loaded, how, headings)]
    for key in reversed([each.strip() for each in (how.sort or headings[0]).split("|")]):
        if (heading := key.lstrip("^*")) not in headings:
            raise unknown_choice("column to sort by", heading, headings)
        at = headings.index(heading)
        rows.sort(key=lambda row: row[at], reverse=key != heading)
        rows.sort(key=lambda row: not row[at])
    return TermTable(headings, rows)


def _terms(loaded: Loaded, how: Export, headings: Sequence[str]) -> list[Term]:
    words = [word.lower() for each in how.include for word in re.findall(r"[^\s,]+", each)]
    if not words:
        wants_properties = any(_keyword(each) in _OF_PROPERTIES for each in headings)
        words = ["classes", "individuals", *["properties"] * wants_properties]
    for word in words:
        if word not in INCLUDED:
            raise unknown_choice("kind of term", word, INCLUDED)
    kinds = {kind for word in words for kind in INCLUDED[word]}
    # A property's time class makes it an individual only in form.
    axioms = (each for each in loaded.own.axioms if each.arguments[0] not in TIME_CLASSES)
    return sorted({n for kind, n in first_uses(axioms) if kind in kinds and not is_built_in(n)})


def _keyword(heading: str) -> str | None:
    """Case, spaces and a plural do not matter."""
    word = re.sub(r"\[.*|[\s_]", "", heading).lower()
    spellings = (word, word.removesuffix("s"), word.removesuffix("es"), word[:-3] + "y")
    return next((e for e in _COLUMNS if e.replace(" ", "").lower() in spellings), None)


class _Facts:
    def __init__(self, loaded: Loaded, how: Export):
        self._loaded, self._how = loaded, how
        self._labels = labels_of(loaded.axioms, how.lang)
        self._values: defaultdict[tuple[Argument, Argument], list[Argument]] = defaultdict(list)
        self._groups: defaultdict[tuple[str, Argument], list[OwlObject]] = defaultdict(list)
        for axiom in loaded.axioms:
            if keyword := _MUTUAL.get(plain_kind(axiom.kind)):
                for member in axiom.arguments:
                    self._groups[keyword, member].append(axiom)
            for column, subject, value in self._entries(axiom):
                self._values[column, subject].append(value)

    def column(self, heading: str) -> Callable[[Term], Cell]:
        name, tags = re.sub(r"\s*\[[^\[]*\]$", "", heading), re.findall(r"\[([^\[]*)\]$", heading)
        style, selection = self._how.style, "named" if self._how.named_only else "any"
        for tag in " ".join(tags).lower().replace("curie", "id").split():
            if tag not in (*STYLES, *_SELECTIONS):
                raise unknown_choice("tag", tag.upper(), map(str.upper, STYLES + _SELECTIONS))
            style, selection = (tag, selection) if tag in STYLES else (style, tag)
        keyword = _keyword(name)
        if keyword in _OWN_NAMES:
            return lambda term: list(filter(None, [self._name(term, _OWN_NAMES[keyword])]))
        values = self._values_of(keyword, name)

        def cell(term: Term) -> Cell:
            found = (e for e in values(term) if selection in ("any", *_selections_of(e)))
            return sorted({text for each in found if (text := self._text(each, style))})

        return cell

    def _values_of(self, keyword: str | None, name: str) -> Values:
        if keyword == "Unit":
            return self._units
        if keyword == "Type":
            return self._types
        if keyword and keyword in _MUTUAL.values():
            return partial(self._fellows, keyword)
        try:
            keys = [Term(keyword)] if keyword else [self._loaded.lookup.resolve(name)]
        except PaloError as error:
            hint = did_you_mean(name, _COLUMNS) or error.help
            raise PaloError(f"in the column '{name}': {error.message}", help=hint) from None
        if not (keyword or keys[0] in self._loaded.names or is_built_in(keys[0])):
            self._loaded.dataset.space.warn(Notice(f"the ontology does not use {name}"))
        keys = list(_SYNONYMS) if keyword == "SYNONYMS" else keys
        return lambda term: [value for key in keys for value in self._values.get((key, term), ())]

    def _fellows(self, keyword: str, term: Term) -> Sequence[Argument]:
        """These are listed only on demand, since an axiom with n members has n² pairs."""
        axioms = self._groups.get((keyword, term), ())
        return [each for axiom in axioms for each in axiom.arguments if each != term]

    def _types(self, term: Term) -> Sequence[Argument]:
        kinds = (kind for kinds in INCLUDED.values() for kind in kinds)
        own = [kind for kind in kinds if (kind, term) in self._loaded.entities][:1]
        named = [
            RDFS.Datatype if k == "Datatype" else OWL[k.replace("Data", "Datatype")] for k in own
        ]
        return self._values.get((Term("Type"), term)) or named

    def _units(self, term: Term) -> Sequence[Argument]:
        ranges = self._values.get((Term("Range"), term), ())
        used = first_uses(OwlObject("DataPropertyRange", (term, each)) for each in ranges)
        in_range = [name for _, name in used if name in self._loaded.dataset.space.units]
        return [*self._values.get((DOM.unit, term), ()), *in_range]

    def _entries(self, axiom: OwlObject) -> Iterator[tuple[Argument, Argument, Argument]]:
        """A column's keyword or a property, a term, and a value in that term's cell."""
        kind, parts = plain_kind(axiom.kind), axiom.arguments
        if kind in _DIRECTED:
            yield Term(_DIRECTED[kind]), parts[0], parts[1]
        elif kind in ("AnnotationAssertion", "PropertyAssertion"):
            yield parts[0], parts[1], parts[2]
        elif kind == "ClassAssertion" and isinstance(parts[0], str) and parts[0] in TIME_CLASSES:
            yield Term("Time Class"), parts[1], literal(TIME_CLASSES[parts[0]])
        elif kind == "ClassAssertion":
            yield Term("Type"), parts[1], parts[0]
            yield from ((on, parts[1], filler) for on, filler in _relations(parts[0]))
        if kind == "SubClassOf":
            yield Term("SubClasses"), parts[1], parts[0]
            yield from ((on, parts[0], filler) for on, filler in _relations(parts[1]))
        elif kind == "EquivalentClasses":
            yield from (
                (on, a, filler) for b in parts for on, filler in _relations(b) for a in parts
            )

    def _text(self, value: Argument, style: str) -> str:
        if isinstance(value, str):
            return split_literal(value).text if is_literal(value) else self._name(value, style)

        def inside(term: Term) -> str:
            if not is_iri(term) or style == "iri":
                return Shortener()(term) if is_literal(term) else term
            name = self._name(term, "id" if style == "id" else "name")
            is_label = style != "id" and term in self._labels and not re.fullmatch(r"[\w-]+", name)
            return "'{}'".format(name.replace("'", "\\'")) if is_label else name

        return render(value, inside)

    def _name(self, term: Term, style: str) -> str:
        if style == "iri" or not is_iri(term):
            return unbracketed(term)
        label = "" if style == "id" else self._labels.get(term, "")
        return label if label or style == "label" else self._loaded.lookup.identifier(term)


def _selections_of(value: Argument) -> tuple[str, ...]:
    return ("named",) if isinstance(value, str) else ("anon", "anonymous")


def _relations(expression: Argument) -> Iterator[tuple[Argument, Argument]]:
    """The property and the filler of each restriction that holds of all its members."""
    if isinstance(expression, OwlObject):
        if expression.kind == "ObjectIntersectionOf":
            for operand in expression.arguments:
                yield from _relations(operand)
        elif expression.kind.endswith(_RESTRICTIONS):
            parts = expression.arguments[expression.kind.endswith("Cardinality") :]
            if len(parts) == 2 and expression.arguments[0] != "0":
                yield parts[0], parts[1]
