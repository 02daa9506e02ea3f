"""Checks on literals and on where they stand."""

from collections.abc import Iterator

from palo_cli.engine.sql import constants
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement
from palo_cli.lint.facts.summaries import Summary
from palo_cli.lint.facts.vocabularies import TAKE_RESOURCES
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.lexical_forms import FORMS, MEASUREMENT, Form, fits, repaired
from palo_cli.model.terms import (
    LANG_STRING,
    XSD_STRING,
    Term,
    is_blank,
    is_literal,
    literal,
    split_literal,
)
from palo_cli.model.vocabulary import INTEGER_TYPES, OWL, RDF, RDFS, XSD

# What is well-formed at a glance, so that millions of values need not come into Python.
_SURELY_FINE = rf"""CASE
    WHEN datatype = '{LANG_STRING}' THEN TRUE
    WHEN datatype = '{XSD_STRING}' THEN NOT regexp_matches(written, '\\u(0000|FFF[EF])')
    WHEN datatype IN {constants([XSD.long, XSD.integer])} THEN whole IS NOT NULL
    WHEN datatype IN {constants([XSD.decimal, XSD.double, XSD.float])}
        THEN regexp_full_match(written, '-?[0-9]+(\.[0-9]+)?')
    WHEN datatype = '{XSD.dateTime}' THEN moment IS NOT NULL AND regexp_full_match(written,
        '[1-9]\d{{3}}-\d\d-\d\dT([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?Z?')
    ELSE FALSE END"""

# The datatypes of one family share values, so that only the value decides whether it is in range.
_FAMILIES = {
    **dict.fromkeys((*INTEGER_TYPES, XSD.decimal, OWL.rational, OWL.real), XSD.decimal),
    **dict.fromkeys((XSD.normalizedString, XSD.token, XSD.language), XSD_STRING),
    **dict.fromkeys((XSD.Name, XSD.NCName, XSD.NMTOKEN), XSD_STRING),
    **dict.fromkeys((XSD.dayTimeDuration, XSD.yearMonthDuration), XSD.duration),
    XSD.dateTimeStamp: XSD.dateTime,
}


def ill_formed(context: LintContext) -> Iterator[Problem]:
    """A literal's text must be a value of its datatype, exactly as it is written.

    This covers every XSD datatype, `owl:rational` and units. The fix removes surrounding
    space, lowers the case of a boolean, pads a month or day, and puts the `T` into a date-time.

    Bad:
        ex:lisa ex:born "2015-02-29"^^xsd:date .
    Good:
        ex:lisa ex:born "2016-02-29"^^xsd:date .
    """
    forms = dict.fromkeys(context.space.units, MEASUREMENT) | FORMS
    doubtful = f"SELECT text FROM terms JOIN literals USING (id) WHERE NOT ({_SURELY_FINE})"
    faulty = {term for (term,) in context.space.db.rows(doubtful) if not _is_fine(term, forms)}
    if not faulty:
        return
    ids = context.among(faulty)
    # The time of a quintuple is left to time/bad-timestamp.
    in_time = f"polarity IS NULL AND (stamp IN {ids} OR list_has_any(stated, [{ids[1:-1]}]))"
    for statement in context.where(f"o IN {ids} OR {in_time}"):
        parts = (statement.value,) if statement.polarity else statement.row
        for term in dict.fromkeys(part for part in parts if part in faulty):
            yield _ill_formed(context, statement, term, forms[split_literal(term).datatype])


def wrong_datatype(context: LintContext) -> Iterator[Problem]:
    """A literal must be a value of its property's range.

    In OWL, `xsd:float`, `xsd:double` and `xsd:decimal` share no values, nor do strings with and
    without a language.

    Bad:
        ex:lisa dom:birthdate "2015-03-09" .
    Good:
        ex:lisa dom:birthdate "2015-03-09"^^xsd:date .
    """
    for summary in context.summaries:
        for axiom, condition in _misfits(context, summary):
            for statement in context.of_summaries([summary], condition):
                yield _out_of_range(context, statement, axiom)
            break


def disjoint_ranges(context: LintContext) -> Iterator[Problem]:
    """A property can have no value if its ranges are datatypes with no value in common.

    It also reports a restriction that needs a value of another datatype than the range.

    Bad:
        ex:age rdfs:range xsd:integer, xsd:string .
    Good:
        ex:age rdfs:range [ a rdfs:Datatype ; owl:unionOf ( xsd:integer xsd:string ) ] .
    """
    schema, short = context.current_schema, context.short
    notes, seen = schema.instances(OWL.AnnotationProperty), set()
    for own in reversed(schema.having(RDFS.range)):
        if (name := own.subject) in notes or name in seen or own.value not in FORMS:
            continue
        for other in schema.inherited(name, RDFS.range):
            families = {_FAMILIES.get(each.value, each.value) for each in (own, other)}
            if other.value in FORMS and len(families) > 1 and name not in seen:
                seen.add(name)
                message = (
                    f"no value of {short(name)} is both {short(own.value)} and {short(other.value)}"
                )
                yield Problem(own, name, message, "keep one range, or make it a union", (other,))
    yield from _restrictions_out_of_range(context)


def _restrictions_out_of_range(context: LintContext) -> Iterator[Problem]:
    schema, short = context.current_schema, context.short
    for each in schema.having(OWL.hasValue, OWL.someValuesFrom):
        datatype = split_literal(each.value).datatype if is_literal(each.value) else each.value
        for name in schema.values(each.subject, OWL.onProperty) if datatype in FORMS else ():
            for axiom in schema.inherited(name, RDFS.range):
                families = {_FAMILIES.get(e, e) for e in (datatype, axiom.value)}
                if axiom.value in FORMS and len(families) > 1:
                    message = (
                        f"a restriction needs {short(datatype)} of {short(name)}, "
                        f"whose range is {short(axiom.value)}"
                    )
                    yield Problem(each, name, message, "use the datatype of the range", (axiom,))
                    break


def misplaced(context: LintContext) -> Iterator[Problem]:
    """An object property takes resources, and a datatype property takes literals.

    Bad:
        ex:lisa dom:hasMother "Anna" .
    Good:
        ex:lisa dom:hasMother ex:anna .
    """
    schema, short = context.schema, context.short
    objects, data = schema.instances(OWL.ObjectProperty), schema.instances(OWL.DatatypeProperty)
    either = schema.instances(OWL.AnnotationProperty) | (objects & data) | {RDF.value}
    objects |= set(TAKE_RESOURCES)
    wrong = [
        summary
        for summary in context.named_summaries
        if summary.predicate in (objects if summary.datatype else data)
        if summary.predicate not in either
    ]
    for statement in context.of_summaries(wrong):
        name = statement.predicate
        value = "a blank node" if is_blank(statement.value) else short(statement.value)
        if is_literal(statement.value):
            message = f"{short(name)} takes a resource, not the literal {value}"
            yield Problem(statement, name, message, "write an IRI, without quotes")
        else:
            message = f"the datatype property {short(name)} takes a literal, not {value}"
            yield Problem(statement, name, message, "write a literal, or use an object property")


def _is_fine(term: Term, forms: dict[Term, Form]) -> bool:
    text, datatype, _ = split_literal(term)
    return datatype not in forms or fits(text, forms[datatype])


def _ill_formed(context: LintContext, statement: Statement, term: Term, form: Form) -> Problem:
    text, datatype, _ = split_literal(term)
    better = repaired(text, datatype, form)
    hint = f"expected {form.expected}" if better is None else f"write {literal(better)}"
    fixed = literal(better, datatype) if better is not None and term == statement.value else None
    message = f"{literal(text)} is not a valid {context.short(datatype)}"
    return Problem(statement, term, message, hint, fixed=fixed)


def _misfits(context: LintContext, summary: Summary) -> Iterator[tuple[Statement, str]]:
    """The ranges that literals of a shape may be outside, each with SQL that picks those."""
    if not summary.datatype or (summary.datatype not in FORMS and summary.datatype != LANG_STRING):
        return
    family = _FAMILIES.get(summary.datatype, summary.datatype)
    for axiom in context.schema.inherited(summary.predicate, RDFS.range):
        if axiom.value not in FORMS or axiom.value == summary.datatype:
            continue
        low, high = float(FORMS[axiom.value].least), float(FORMS[axiom.value].most)
        is_within = low <= (summary.least or 0) and (summary.most or 0) <= high
        if _FAMILIES.get(axiom.value, axiom.value) != family:
            yield axiom, "TRUE"
        elif axiom.value in INTEGER_TYPES and (summary.datatype == XSD.decimal or not is_within):
            yield (
                axiom,
                f"number NOT BETWEEN '{low}'::DOUBLE AND '{high}'::DOUBLE OR number % 1 <> 0",
            )


def _out_of_range(context: LintContext, statement: Statement, axiom: Statement) -> Problem:
    name, short = statement.predicate, context.short
    text, datatype, language = split_literal(statement.value)
    is_family = _FAMILIES.get(datatype) == _FAMILIES.get(axiom.value, axiom.value)
    found = "a string with a language" if language else text if is_family else short(datatype)
    is_simple = not language and len(text) < 40 and fits(text, FORMS[axiom.value])
    advice = f"write {short(literal(text, axiom.value))}" if is_simple else "correct the value"
    hint = (
        "make the range rdfs:Literal, or drop the language"
        if language
        else f"{advice}, or widen the range"
    )
    return Problem(
        statement, name, f"{short(name)} takes {short(axiom.value)}, not {found}", hint, (axiom,)
    )


LITERAL_CHECKS = (
    Check("literal/ill-formed", "error", ill_formed, fixes=True),
    Check("literal/wrong-datatype", "warning", wrong_datatype),
    Check("literal/disjoint-ranges", "warning", disjoint_ranges),
    Check("literal/misplaced", "error", misplaced),
)
