"""Terms as SQL expressions. An error is NULL, so no expression ever raises one."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Flag, auto

from palo_cli.engine.literal_values import unescaped
from palo_cli.engine.sql import Relation, constants, listed, subquery, user_text
from palo_cli.model.terms import LANG_STRING, XSD_STRING, Term, is_literal, split_literal
from palo_cli.model.units import Units
from palo_cli.model.vocabulary import CALENDAR_TYPES, DURATION_TYPES, NUMBER_TYPES, XSD

NO_TEXT = "(NULL::VARCHAR)"
MOMENT_TYPES = (*(each for each in CALENDAR_TYPES if each != XSD.uDateTime), XSD.time)
_STEP = re.compile(r"\bx\d+\b")
_STRING_SUBTYPES = (XSD.normalizedString, XSD.token, XSD.language, XSD.Name, XSD.NCName)


class Kind(Flag):
    """What a value may be. SQL is written only for the kinds that can occur."""

    NAME = auto()
    """An IRI, a blank node or a triple term."""
    STRING = auto()
    TAGGED = auto()
    BOOLEAN = auto()
    NUMBER = auto()
    MOMENT = auto()
    DURATION = auto()
    OTHER = auto()
    """A measurement, or a literal of an unknown datatype."""


ANY = ~Kind(0)
STRING_TYPES = (XSD_STRING, *_STRING_SUBTYPES)
_KINDS = {
    LANG_STRING: Kind.TAGGED,
    XSD.boolean: Kind.BOOLEAN,
    **dict.fromkeys(STRING_TYPES, Kind.STRING),
    **dict.fromkeys(NUMBER_TYPES, Kind.NUMBER),
    **dict.fromkeys(MOMENT_TYPES, Kind.MOMENT),
    **dict.fromkeys(DURATION_TYPES, Kind.DURATION),
}


def kind_of(datatype: Term) -> Kind:
    return _KINDS.get(datatype, Kind.OTHER)


class Program:
    """Named steps, each a column worked out from earlier ones.

    A step is written once however often it is used, so SQL grows only as the expression does.
    """

    def __init__(self, units: Units):
        self.units = units
        self._names: dict[str, str] = {}
        self._steps: dict[str, tuple[str, int]] = {}

    def let(self, sql: str, *, is_random: bool = False) -> str:
        """The name of a column that holds the expression."""
        if sql.isidentifier() or sql.isdecimal() or sql == NO_TEXT:
            return sql
        if is_random or sql not in self._names:
            depth = 1 + max((self._steps[name][1] for name in self._used(sql)), default=0)
            name = self._names[sql] = f"x{len(self._steps)}"
            self._steps[name] = sql, depth
        return self._names[sql]

    def around(self, source: Relation, results: Iterable[str]) -> Relation:
        """The source, with a further column for each step that the results need."""
        needed = self._used(" ".join(results))
        layers: dict[int, list[str]] = {}
        for name, (sql, depth) in reversed(self._steps.items()):
            if name in needed:
                needed |= self._used(sql)
                layers.setdefault(depth, []).append(f"{sql} AS {name}")
        for depth in sorted(layers):
            source = subquery(f"SELECT *, {listed(layers[depth])} FROM {source}")
        return source

    def _used(self, sql: str) -> set[str]:
        return set(_STEP.findall(sql)) & self._steps.keys()

    def term(self, text: str, kinds: Kind = ANY) -> "Value":
        """The value of the term whose N-Triples text an expression gives."""
        let = self.let
        text = let(text)
        if kinds == Kind.NAME:
            return Value(self, text, NO_TEXT, NO_TEXT, NO_TEXT, kinds)
        suffix = let(when(f"""starts_with({text}, '"')""", f"""split_part({text}, '"', -1)"""))
        written = let(f"{text}[2:-length({suffix}) - 2]")
        datatype = f"""CASE WHEN {suffix} = '' THEN '{XSD_STRING}'
            WHEN starts_with({suffix}, '@') THEN '{LANG_STRING}' ELSE {suffix}[3:] END"""
        tag = f"CASE WHEN starts_with({suffix}, '@') THEN {suffix}[2:] ELSE left({suffix}, 0) END"
        lexical = let(when(f"{suffix} IS NOT NULL", unescaped(written)))
        return Value(self, text, lexical, let(datatype), let(tag), kinds)

    def constant(self, term: Term) -> "Value":
        text = user_text(term)
        if not is_literal(term):
            return Value(self, text, NO_TEXT, NO_TEXT, NO_TEXT, Kind.NAME, term)
        lexical, datatype, language = split_literal(term)
        parts = (self.let(user_text(part)) for part in (lexical, datatype, language or ""))
        return Value(self, text, next(parts), next(parts), next(parts), kind_of(datatype), term)

    def literal(self, lexical: str, datatype: str, kinds: Kind, language: str = "''") -> "Value":
        """A literal from SQL for its parts. It is an error if any of them is NULL."""
        let = self.let
        lexical, datatype, language = let(lexical), let(datatype), let(language)
        is_whole = let(" AND ".join(f"{x} IS NOT NULL" for x in (lexical, datatype, language)))
        suffix = f"""CASE WHEN {language} <> '' THEN '@' || {language}
            WHEN {datatype} = '{XSD_STRING}' THEN '' ELSE '^^' || {datatype} END"""
        quoted = _quoted(lexical) if kinds & _FREE_TEXT else f"""'"' || {lexical} || '"'"""
        parts = (f"{quoted} || {suffix}", lexical, datatype, language)
        text, lexical, datatype, language = (let(when(is_whole, part)) for part in parts)
        return Value(self, text, lexical, datatype, language, kinds)

    def typed(self, lexical: str, datatype: Term = XSD_STRING) -> "Value":
        return self.literal(lexical, user_text(datatype), kind_of(datatype))

    def boolean(self, condition: str) -> "Value":
        truth = self.let(f"({condition})::BOOLEAN")
        made = self.typed(f"{truth}::VARCHAR", XSD.boolean)
        parts = made.text, made.lexical, made.datatype, made.language
        return Value(self, *parts, Kind.BOOLEAN, truth=truth)

    def error(self) -> "Value":
        return self.term(NO_TEXT, Kind.NAME)

    def choice(self, cases: Sequence[tuple[str, "Value"]]) -> "Value":
        """The value of the first case whose condition holds."""
        kinds = Kind(0)
        for _, value in cases:
            kinds |= value.kinds
        if not cases:
            return self.error()
        tests = [self.let(condition) for condition, _ in cases]
        parts = zip(*((v.text, v.lexical, v.datatype, v.language) for _, v in cases), strict=True)
        text, lexical, datatype, language = (
            self.let(first_of(zip(tests, part, strict=True))) for part in parts
        )
        return Value(self, text, lexical, datatype, language, kinds)


class Inline(Program):
    """Writes each step out where it is used, which suits only a short program."""

    def let(self, sql: str, *, is_random: bool = False) -> str:
        return f"({sql})"


@dataclass(frozen=True)
class Value:
    """SQL for a term and its parts. The parts of a literal are NULL for any other term."""

    program: Program
    text: str
    lexical: str
    """Without escapes."""
    datatype: str
    language: str
    """Empty if the literal has no tag."""
    kinds: Kind
    constant: Term | None = None
    truth: str | None = None
    """The value as a BOOLEAN, if it was computed as one."""

    def may_be(self, kinds: Kind) -> bool:
        return bool(self.kinds & kinds)

    def lexical_if(self, *datatypes: Term) -> str:
        return self.program.let(when(f"{self.datatype} IN {constants(datatypes)}", self.lexical))

    @property
    def string(self) -> str:
        """The text of a string, with or without a language."""
        return self.lexical_if(*STRING_TYPES, LANG_STRING)

    @property
    def plain(self) -> str:
        """The text of a string that has no language."""
        return self.lexical_if(*STRING_TYPES)

    @property
    def boolean(self) -> str:
        text = self.lexical_if(XSD.boolean)
        cases = [(f"{text} IN ('true', '1')", "TRUE"), (f"{text} IN ('false', '0')", "FALSE")]
        return self.truth or self.program.let(first_of(cases))

    @property
    def address(self) -> str:
        """An IRI without its brackets."""
        is_iri = f"starts_with({self.text}, '<') AND NOT starts_with({self.text}, '<<')"
        return self.program.let(when(is_iri, f"{self.text}[2:-2]"))


@dataclass(frozen=True)
class Function:
    name: str
    takes: str
    """Its parameters. `[x]` is optional, and `x...` stands for any number."""
    write: Callable[..., Value]
    """Given the program and the arguments, it gives the result."""
    summary: str

    def accepts(self, count: int) -> bool:
        names = self.takes.split()
        least = sum(name.isidentifier() for name in names)
        return count >= least and (count <= len(names) or "..." in self.takes)


_FREE_TEXT = Kind.STRING | Kind.TAGGED | Kind.OTHER


def when(condition: str, value: str) -> str:
    return f"CASE WHEN {condition} THEN {value} END"


def first_of(cases: Iterable[tuple[str, str]]) -> str:
    branches = " ".join(f"WHEN {condition} THEN {value}" for condition, value in cases)
    return f"CASE {branches} END" if branches else "NULL"


def _quoted(lexical: str) -> str:
    """Canonical N-Triples has JSON's escapes, and three more."""
    text = f"to_json({lexical})::VARCHAR"
    for code in (0x7F, 0xFFFE, 0xFFFF):
        text = rf"replace({text}, chr({code}), '\u{code:04X}')"
    return rf"""CASE WHEN regexp_matches({lexical}, '["\\\x00-\x1f\x7f\x{{FFFE}}\x{{FFFF}}]')
        THEN {text} ELSE '"' || {lexical} || '"' END"""
