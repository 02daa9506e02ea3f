"""Operators on strings, and on terms as such."""

from collections.abc import Sequence

from palo_cli.engine.literal_values import typed_literal, unescaped
from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.value_types import IRI, SPELLING, STRING, TERM, Operator, ValueType
from palo_cli.engine.sql import listed
from palo_cli.model.vocabulary import OWL, XSD

MERGING_ACTIONS = {
    "SameAsAction": OWL.sameAs,
    "EquivalentClassAction": OWL.equivalentClass,
    "EquivalentPropertyAction": OWL.equivalentProperty,
}
"""A rule with one of these also derives that its arguments are equivalent."""

_BOOLEAN = ValueType("boolean", TERM.read, lambda sql: typed_literal(sql, XSD.boolean))


def _is_true(_scope: Scope, operands: Sequence[Operand]) -> str:
    (x,) = operands
    return f"""coalesce({x.literal("datatype")} = '{XSD.boolean}'
        AND lower({x.literal("written")}) IN ('true', '1'), FALSE)"""


def _has_tag(_scope: Scope, operands: Sequence[Operand]) -> str:
    text, tag = operands
    return f"coalesce({text.literal('language')} = {tag.literal('written')}, FALSE)"


def _equivalent(scope: Scope, operands: Sequence[Operand]) -> str:
    ids = [x.id for x in operands]
    if classes := scope.space.equivalences:
        ids = [f"coalesce({scope.lookup(classes, x, 'member')}.representative, {x})" for x in ids]
    return scope.space.terms.same(ids[:1], ids[1:])


def _blank_node(_scope: Scope, operands: Sequence[Operand]) -> str:
    values = listed(
        f"coalesce({each.literal('key')} || {each.literal('datatype')}, {each.text})"
        for each in operands
    )
    return f"'_:n' || left(md5(concat_ws(' ', {values or 'NULL'})), 24)"


TERM_TESTS = (
    Operator("IsUri", {"x": TERM}, lambda _, xs: f"{IRI.read(xs[0])} IS NOT NULL", "x is an IRI"),
    Operator("IsBlankNode", {"x": SPELLING}, "starts_with({0}, '_')", "x is a blank node"),
    Operator(
        "IsAtom", {"x": TERM}, lambda _, xs: f"{xs[0].literal('id')} IS NOT NULL", "x is a literal"
    ),
    Operator("IsTrue", {"x": TERM}, _is_true, "x is the boolean true"),
    Operator(
        "HasLanguageTag", {"text": STRING, "tag": STRING}, _has_tag, "text has exactly this tag"
    ),
    Operator(
        "SContains",
        {"text": STRING, "part": STRING},
        f"contains({unescaped('{0}')}, {unescaped('{1}')})",
        "text contains part; case matters and tags do not",
    ),
    *(
        Operator(
            f"{name}Test",
            {"a": TERM, "b": TERM},
            _equivalent,
            "a and b are one term, or `--eq-reduction` has joined them",
        )
        for name in ("SameAs", "EquivalentClass", "EquivalentProperty")
    ),
    Operator("PrintTrue", {"[x...]": TERM}, "TRUE", "always; it prints nothing"),
    Operator(
        "PrintFalse", {"[x...]": TERM}, "FALSE", "never; it prints its arguments", prints="rows"
    ),
)

TERM_FUNCTIONS = (
    Operator(
        "Concatenate",
        {"text...": STRING},
        lambda _, texts: " || ".join(text.literal("written") for text in texts),
        "the texts as one string, without a tag",
        gives=STRING,
    ),
    Operator(
        "IntStringToBoolean",
        {"text": STRING},
        r"CASE WHEN regexp_full_match({0}, '[+-]?\d+') THEN regexp_matches({0}, '[1-9]') END",
        "false if the text spells 0, true for another integer",
        gives=_BOOLEAN,
        error="the text spells no integer",
    ),
    Operator(
        "MakeBlankNode",
        {"[x...]": TERM},
        _blank_node,
        "a blank node that depends only on the arguments",
        gives=SPELLING,
    ),
    *(
        Operator(
            name,
            {"a": SPELLING, "b": TERM},
            "{0}",
            "the one name that stands for a and b, which the rule makes equivalent",
            gives=SPELLING,
        )
        for name in MERGING_ACTIONS
    ),
)
