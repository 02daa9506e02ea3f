"""Chooses among texts in several languages."""

from collections.abc import Iterable

from palo_cli.model.terms import Literal, Term, is_literal, split_literal


def preferred_text(literals: Iterable[Term], lang: str = "en") -> str | None:
    """The text in `lang` or a variety of it; else without a language, in English, or in any."""
    wanted = lang.lower()

    def rank(each: Literal) -> tuple[bool, bool, bool, bool, str, str]:
        tag = (each.language or "").lower()
        primary = tag.partition("-")[0]
        is_variety = primary == wanted.partition("-")[0]
        return tag != wanted, not is_variety, tag != "", primary != "en", tag, each.text

    best = min(map(split_literal, filter(is_literal, literals)), key=rank, default=None)
    return best and best.text
