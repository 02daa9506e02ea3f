"""Pieces of SQL text. Users' text travels as ids or parameters, or through `user_text`."""

import re
from collections.abc import Iterable


class Relation(str):
    """Whatever can stand after FROM: a table, a `subquery`, or one of them joined or filtered."""

    __slots__ = ()


class StoredTable(Relation):
    """The name of a table that holds its rows, and so can be added to, altered or dropped."""

    __slots__ = ()


def subquery(select: str) -> Relation:
    return Relation(f"({select})")


def columns(length: int, table: str = "") -> list[str]:
    """The columns of a table of tuples: c0, c1 and so on."""
    return [f"{table}.c{index}" if table else f"c{index}" for index in range(length)]


def listed(parts: Iterable[object]) -> str:
    return ", ".join(map(str, parts))


def id_list(ids: Iterable[int]) -> str:
    """What follows IN. SQL has no empty list, so it begins with a number that is no id."""
    return f"({listed([-1, *ids])})"


def all_of(conditions: Iterable[str]) -> str:
    return " AND ".join(f"({condition})" for condition in conditions) or "TRUE"


def union_all(selects: Iterable[str]) -> str:
    return " UNION ALL ".join(f"({select})" for select in selects)


def as_tuple(expressions: Iterable[object]) -> str:
    """A select list that names its expressions c0, c1 and so on."""
    return listed(f"{expression} AS c{index}" for index, expression in enumerate(expressions))


def constant(text: str) -> str:
    """A string constant, for palo's own text such as vocabulary terms and patterns."""
    return "'" + text.replace("'", "''") + "'"


def constants(texts: Iterable[str]) -> str:
    return f"({listed(map(constant, texts))})"


def user_text(text: str) -> str:
    """A string constant for any text. Unless it is plainly harmless, it is in hexadecimal."""
    if re.fullmatch(r"[\w <>:/#.+-]*", text, re.ASCII):
        return f"'{text}'"
    return f"decode(unhex('{text.encode().hex()}'))"
