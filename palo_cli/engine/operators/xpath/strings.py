"""Functions on strings. Positions count characters, from 1."""

from functools import partial

from palo_cli.engine.operators.xpath import sha512
from palo_cli.engine.operators.xpath.numbers import nearest, number
from palo_cli.engine.operators.xpath.values import Function, Kind, Program, Value, when
from palo_cli.engine.sql import user_text
from palo_cli.model.terms import LANG_STRING, XSD_STRING, split_literal
from palo_cli.model.vocabulary import XSD

_FAR = 2**31 - 1
# The letters whose other case is more than one letter, which DuckDB does not know.
_GROWING = {"upper": "ßŉǰΐΰևﬀﬁﬂﬃﬄﬅﬆ", "lower": "İ"}


def tagged(p: Program, text: str, language: str) -> Value:
    language = p.let(language)
    datatype = f"if({language} = '', '{XSD_STRING}', '{LANG_STRING}')"
    return p.literal(text, datatype, Kind.STRING | Kind.TAGGED, language)


def _needle(a: Value, b: Value) -> str:
    """The text of b, if it may be looked for in a."""
    fits = f"{b.language} = '' OR lower({a.language}) = lower({b.language})"
    return a.program.let(when(fits, b.string))


def _test(name: str, p: Program, a: Value, b: Value) -> Value:
    return p.boolean(f"{name}({a.string}, {_needle(a, b)})")


def _beside(is_before: bool, p: Program, a: Value, b: Value) -> Value:
    place = p.let(f"strpos({a.string}, {_needle(a, b)})")
    after = f"{a.string}[{place} + length({b.string}):]"
    text = f"if({place} = 0, '', {f'left({a.string}, {place} - 1)' if is_before else after})"
    return tagged(p, text, f"if({place} = 0, '', {a.language})")


def _substring(p: Program, text: Value, start: Value, length: Value | None = None) -> Value:
    first = p.let(nearest(number(start).double))
    end = p.let(f"{first} + {nearest(number(length).double)}" if length else f"{_FAR}::DOUBLE")
    low, high = (p.let(f"least(greatest({place}, 1), {_FAR})::BIGINT") for place in (first, end))
    part = f"if(isnan({end}), '', substr({text.string}, {low}, greatest({high} - {low}, 0)))"
    is_valid = f"{first} + {end} IS NOT NULL AND {text.string} IS NOT NULL"
    return tagged(p, when(is_valid, part), text.language)


def _in_case(case: str, p: Program, value: Value) -> Value:
    text = value.string
    for letter in _GROWING[case]:
        text = f"replace({text}, '{letter}', '{getattr(letter, case)()}')"
    return tagged(p, f"{case}({text})", value.language)


def _concatenated(p: Program, *values: Value) -> Value:
    if not values:
        return p.typed("''")
    first = values[0].language
    alike = " AND ".join(f"lower({value.language}) = lower({first})" for value in values)
    return tagged(p, " || ".join(value.string for value in values), f"if({alike}, {first}, '')")


def _language_matches(p: Program, tag: Value, wanted: Value) -> Value:
    matches = f"starts_with(lower({tag.plain}) || '-', lower({wanted.plain}) || '-')"
    return p.boolean(f"if({wanted.plain} = '*', {tag.plain} <> '', {matches})")


def _inline(value: Value) -> str:
    """DuckDB compiles a pattern once only if it sees that it is constant."""
    return user_text(split_literal(value.constant).text) if value.constant else value.lexical


def _matches(p: Program, text: Value, pattern: Value, _flags: Value | None = None) -> Value:
    return p.boolean(f"regexp_matches({text.string}, {_inline(pattern)})")


def _replaced(p: Program, text: Value, pattern: Value, by: Value, _: Value | None = None) -> Value:
    replaced = f"regexp_replace({text.string}, {_inline(pattern)}, {_inline(by)}, 'g')"
    return tagged(p, when(f"NOT regexp_matches('', {_inline(pattern)})", replaced), text.language)


def _digest(name: str, p: Program, value: Value) -> Value:
    return p.typed(f"{name}({value.plain})")


STRING_FUNCTIONS = (
    Function(
        "STRLEN",
        "s",
        lambda p, s: p.typed(f"length({s.string})::VARCHAR", XSD.integer),
        "the number of characters",
    ),
    Function("SUBSTR", "s start [length]", _substring, "the characters at those positions"),
    Function("UCASE", "s", partial(_in_case, "upper"), "s in upper case"),
    Function("LCASE", "s", partial(_in_case, "lower"), "s in lower case"),
    Function("STRSTARTS", "s part", partial(_test, "starts_with"), "s starts with the part"),
    Function("STRENDS", "s part", partial(_test, "ends_with"), "s ends with the part"),
    Function("CONTAINS", "s part", partial(_test, "contains"), "s has the part"),
    Function("STRBEFORE", "s part", partial(_beside, True), "what precedes the part's first use"),
    Function("STRAFTER", "s part", partial(_beside, False), "what follows the part's first use"),
    Function(
        "ENCODE_FOR_URI", "s", lambda p, s: p.typed(f"url_encode({s.string})"), "s with % escapes"
    ),
    Function("CONCAT", "s...", _concatenated, "the strings in a row, in their common language"),
    Function("LANGMATCHES", "tag range", _language_matches, "the tag is within the range"),
    # These two are given their patterns as `regex.py` has translated them.
    Function("REGEX", "s pattern [flags]", _matches, "the pattern matches somewhere in s"),
    Function("REPLACE", "s pattern by [flags]", _replaced, "s with every match replaced"),
    *(
        Function(name.upper(), "s", partial(_digest, name), "the digest, in hexadecimal")
        for name in ("md5", "sha1", "sha256")
    ),
    *(
        Function(f"SHA{bits}", "s", partial(sha512.digest, bits), "the digest, in hexadecimal")
        for bits in (384, 512)
    ),
)
