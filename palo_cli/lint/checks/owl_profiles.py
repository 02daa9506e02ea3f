"""Checks that an ontology keeps to OWL 2 DL, which reasoners need, or to a smaller profile."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from palo_cli.formats.sources import Role
from palo_cli.lint.facts.axioms import Axioms
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.malformations import flaws_of
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.facts.vocabularies import ALL_CLASS_KINDS, ALL_PROPERTY_KINDS, is_built_in
from palo_cli.lint.facts.written_kinds import miswritten_kinds
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.terms import Row, is_iri, literal
from palo_cli.model.vocabulary import OWL, RDF
from palo_cli.owl.profiles.breaches import Breach
from palo_cli.owl.profiles.global_restrictions import global_breaches
from palo_cli.owl.profiles.typing_rules import names_in, typing_breaches
from palo_cli.owl.rdf.tables import DECLARED_AS
from palo_cli.owl.structure import OwlObject, term_of

_HINTS = {
    "wrong-kind": "use a term of that kind, or correct the declaration",
    "non-simple": "state it of a subproperty that no chain or transitivity implies, or drop it",
    "irregular": "remove one chain of the cycle",
    "datatype-definition": "define a new datatype once, from other datatypes",
    "undeclared": "declare it, or import the ontology that does",
    "two-kinds": "keep one kind, or give the other a name of its own",
    "reserved": "use a term of your own",
    "datatype": "use a datatype such as xsd:dateTime or xsd:string",
    "construct": "restate or remove the axiom",
}
_ONCE_FOR_EACH_NAME = ("undeclared", "reserved", "datatype")


def wrong_kind(context: LintContext) -> Iterator[Problem]:
    """A class, a datatype or a property should be used only where OWL allows that kind of term.

    So an object property has no datatype as its range, and a datatype property is never transitive,
    symmetric or an inverse.

    Bad:
        ex:born a owl:ObjectProperty ; rdfs:range xsd:dateTime .
    Good:
        ex:born a owl:DatatypeProperty ; rdfs:range xsd:dateTime .
    """
    found = list(_of_rules(context, "wrong-kind"))
    yield from found
    told, data = {each.term for each in found}, ("ObjectPropertyAssertion", "DataPropertyAssertion")
    for source, (_, axiom, part, message, _) in miswritten_kinds(context):
        # An assertion with a value of the wrong kind is left to literal/misplaced.
        if told.isdisjoint(name for _, name in names_in(axiom)) and axiom.kind not in data:
            name, text = term_of(part), context.once(Axioms).rendered(axiom)
            yield Problem(
                Statement(source, name, RDF.type, literal(text)),
                name,
                f"in {axiom.kind}, {message.format(context.short(name))}",
                _HINTS["wrong-kind"],
                level="error" if context.settings.owl_profile else None,
                line=axiom.line,
            )


def non_simple_property(context: LintContext) -> Iterator[Problem]:
    """A property that is transitive, or follows from a chain, cannot be functional.

    Nor can it be irreflexive, asymmetric, disjoint with another, or in a cardinality or Self
    restriction. This holds for its inverse and its superproperties too. Reasoners refuse such an
    ontology.

    Bad:
        ex:partOf a owl:TransitiveProperty, owl:FunctionalProperty .
    Good:
        ex:partOf a owl:TransitiveProperty .
        ex:directPartOf a owl:FunctionalProperty ; rdfs:subPropertyOf ex:partOf .
    """
    return _of_rules(context, "non-simple")


def irregular_chain(context: LintContext) -> Iterator[Problem]:
    """A property may occur in its own chain only as the first or the last link.

    Nor may two properties each occur in the other's chain. Reasoners refuse such an ontology.

    Bad:
        ex:cousin owl:propertyChainAxiom ( ex:parent ex:cousin ex:child ) .
    Good:
        ex:cousin owl:propertyChainAxiom ( ex:parent ex:sibling ex:child ) .
    """
    return _of_rules(context, "irregular")


def datatype_definition(context: LintContext) -> Iterator[Problem]:
    """A datatype has one definition, which does not lead back to it.

    Bad:
        ex:Age a rdfs:Datatype ; owl:equivalentClass xsd:integer, xsd:decimal .
    Good:
        ex:Age a rdfs:Datatype ; owl:equivalentClass xsd:integer .
    """
    return _of_rules(context, "datatype-definition")


def outside_profile(context: LintContext) -> Iterator[Problem]:
    """Everything must be in the profile that `--owl-profile` names: `dl`, `el`, `ql` or `rl`.

    Without that flag or its setting, it finds nothing. With it, the other checks of this group
    give errors where they would give warnings.

    Bad:
        # palo.toml
        owl-profile = "el"
        # pets.ttl
        ex:Cat a owl:Class . ex:Dog a owl:Class .
        ex:Pet a owl:Class ; rdfs:subClassOf [ a owl:Class ; owl:unionOf ( ex:Cat ex:Dog ) ] .
    Good:
        # palo.toml
        owl-profile = "el"
        # pets.ttl
        ex:Pet a owl:Class .
        ex:Cat a owl:Class ; rdfs:subClassOf ex:Pet .
    """
    return _of_rules(context, "construct", "two-kinds", "not-owl", *_ONCE_FOR_EACH_NAME)


def _of_rules(context: LintContext, *rules: str) -> Iterator[Problem]:
    found = context.once(_beyond_profile if context.settings.owl_profile else _beyond_dl)
    return (problem for rule, problem in found if rule in rules)


def _beyond_dl(context: LintContext) -> list[tuple[str, Problem]]:
    """Only the logical axioms are read, and only the breaches that are likely slips are kept."""
    axioms, schema = context.once(Axioms), context.schema
    stated = {row: [each] for row, each in axioms.read.items() if isinstance(each, OwlObject)}
    objects = [each for (each,) in stated.values()]
    kinds = {
        "class": schema.instances(*ALL_CLASS_KINDS),
        "property": schema.instances(*ALL_PROPERTY_KINDS),
    }
    only = {
        "class": kinds["property"] - kinds["class"],
        "property": kinds["class"] - kinds["property"],
    }
    # A class where a property belongs, and the reverse, is left to logic/mixed-kinds.
    mixed = {each.term for each in context.mentions if each.term in only[each.kind]}
    found = (
        each
        for each in (*typing_breaches(objects), *global_breaches(objects))
        if each.rule in ("wrong-kind", "non-simple", "irregular", "datatype-definition")
        if not (isinstance(each.part, str) and each.part in mixed)
    )
    return list(_problems(context, found, stated, axioms.statements))


def _beyond_profile(context: LintContext) -> list[tuple[str, Problem]]:
    from palo_cli.owl.profiles.membership import breaches, stray_triples
    from palo_cli.owl.rdf.documents import read_document

    axioms = context.once(Axioms)
    gone = {e.triple for e in context.schema.statements} - {
        e.triple for e in context.current_schema.statements
    }
    statements = {e.triple: e for e in context.where(context.is_asserted) if e.triple not in gone}
    document = read_document(statements)
    header = context.schema.typed(OWL.Ontology)[:1]
    stated = dict(document.stated)
    for each in document.header:
        rows = (e.triple for o in header for e in context.schema.about(o.subject))
        row = next((row for row in rows if row[1:] == each.arguments), header[0].triple)
        stated[row] = [*stated.get(row, ()), each]
    found = list(
        _problems(context, breaches(document, context.settings.owl_profile), stated, statements)
    )
    # What is wrong with these, the checks on structure say.
    told = {axioms.main(flaw.statement).triple for flaw in context.once(flaws_of)}
    told |= {row for row, reason in axioms.read.items() if isinstance(reason, str) and reason}
    nodes = {term for row in told for term in row[::2] if not is_iri(term)}
    for row in stray_triples(document):
        if row not in told and row[0] not in nodes:
            nodes |= {row[0]} if not is_iri(row[0]) else set()
            message = f"{' '.join(map(axioms.node_text, row))} is no part of an axiom of OWL 2"
            hint = "declare the kind of each term, or remove it"
            found.append(("not-owl", Problem(statements[row], row[0], message, hint)))
    return list(_once_for_each_import(context, found))


def _once_for_each_import(
    context: LintContext, found: Iterable[tuple[str, Problem]]
) -> Iterator[tuple[str, Problem]]:
    """A profile covers the imports too. The first breach in each is shown at an import."""
    imports = [e for e in context.schema.having(OWL.imports) if e.source.role is Role.NAMED]
    seen = set()
    for rule, problem in found:
        source = problem.statement.source
        if source.role is Role.NAMED:
            yield rule, problem
        elif imports and source not in seen and source not in context.implied:
            seen.add(source)
            own = [each for each in imports if each.value in (*source.ontologies, *source.aliases)]
            message, related = f"in an import, {problem.message}", (problem.statement,)
            yield (
                rule,
                replace(problem, statement=(own or imports)[0], message=message, related=related),
            )


def _problems(
    context: LintContext,
    found: Iterable[Breach],
    stated: Mapping[Row, list[OwlObject]],
    statements: Mapping[Row, Statement],
) -> Iterator[tuple[str, Problem]]:
    axioms, seen = context.once(Axioms), set()
    rows = {id(each): row for row, versions in stated.items() for each in versions}
    for rule, axiom, part, message, cause in found:
        main = statements[rows[id(axiom)]]
        key = rule, message, part if isinstance(part, str) else id(part)
        place = main.source if rule in _ONCE_FOR_EACH_NAME else main
        # The missing import may declare it as what it is used as.
        is_unsure = main.source in context.lacking_imports and (
            rule == "undeclared" or "an individual, but" in message
        )
        if (key, place) in seen or is_unsure:
            continue
        seen.add((key, place))
        inner = [e for e in axioms.spelling(main) if e.value == part and e.predicate != RDF.type]
        term = part if isinstance(part, str) else main.subject
        text = axioms.rendered(part) if part is not axiom else axioms.text(main)
        shown = text if isinstance(part, str) else f"`{text}`"
        related = [statements[rows[id(cause)]]] if cause else []
        if rule == "wrong-kind" and not is_built_in(term):
            typings = context.schema.about(term, RDF.type)
            related += [each for each in typings if each.value in DECLARED_AS.values()][:1]
        yield (
            rule,
            Problem(
                [*inner, main][0],
                term,
                message.format(shown),
                _HINTS[rule],
                tuple(related),
                level="error" if context.settings.owl_profile else None,
            ),
        )


PROFILE_CHECKS = (
    Check("owl/wrong-kind", "warning", wrong_kind),
    Check("owl/non-simple-property", "warning", non_simple_property),
    Check("owl/irregular-chain", "warning", irregular_chain),
    Check("owl/datatype-definition", "warning", datatype_definition),
    Check("owl/outside-profile", "error", outside_profile),
)
