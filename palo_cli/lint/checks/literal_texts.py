"""Checks on literals that are well-formed, but not what their author meant to write."""

import re
import unicodedata
from collections.abc import Iterator

from palo_cli.engine.sql import constant, constants
from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.facts.schema import Statement, text_of
from palo_cli.lint.facts.texts import language_of
from palo_cli.lint.facts.vocabularies import DCTERMS, DEFINITIONS
from palo_cli.lint.findings import Check, Problem
from palo_cli.model.graphs import edges_of
from palo_cli.model.lexical_forms import FORMS, fits
from palo_cli.model.terms import LANG_STRING, XSD_STRING, literal
from palo_cli.model.vocabulary import LABELS, OBO_IN_OWL, RDFS, XSD

# ISO 639-1, with the codes that it has withdrawn.
_ISO_639 = """aa ab ae af ak am an ar as av ay az ba be bg bh bi bm bn bo br bs ca ce ch co cr
    cs cu cv cy da de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho
    hr ht hu hy hz ia id ie ig ii ik in io is it iu iw ja ji jv jw ka kg ki kj kk kl km kn ko kr ks
    ku kv kw ky la lb lg li ln lo lt lu lv mg mh mi mk ml mn mo mr ms mt my na nb nd ne ng nl nn no
    nr nv ny oc oj om or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg sh si sk sl sm sn so sq
    sr ss st su sv sw ta te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo
    za zh zu"""
_LANGUAGES = frozenset(_ISO_639.split())
_MEANT = {
    "jp": "ja",
    "cn": "zh",
    "gr": "el",
    "dk": "da",
    "cz": "cs",
    "ua": "uk",
    "sp": "es",
    "us": "en-US",
    "gb": "en-GB",
    "en-uk": "en-GB",
    "eng": "en",
    "english": "en",
    "deu": "de",
    "ger": "de",
    "fra": "fr",
    "fre": "fr",
    "spa": "es",
    "ita": "it",
}
# How UTF-8 looks when it is read as Windows-1252, for Latin letters and for punctuation.
_DECODED_TWICE = "[ÂÃ][\u0080-\u00bf]|â€"
_INVISIBLE = "[\u007f-\u009f\u200b\ufeff\ufffd]"
# Portuguese capitals may end in Ã, and Thai, Lao, Burmese and Khmer part their words with U+200B.
_SOUND = re.compile("[A-Z]{2}Ã[\u00a0\u00bb](?![a-z])|(?<=[\u0e00-\u109f\u1780-\u17ff])\u200b")
_SUFFIX = r"@[a-z]{2}(-[A-Z]{2})?|\^\^(xsd:\w+|<\S+>)"
_ENTITY = "&(amp|lt|gt|quot|apos|nbsp|#[0-9]+|#x[0-9A-Fa-f]+);"
_PROSE = (RDFS.comment, *DEFINITIONS)
_DATES = (OBO_IN_OWL.creation_date, DCTERMS.created, DCTERMS.modified, DCTERMS.issued)
_ISO_DAY = re.compile(r"\d{4}-\d+-\d+")


def garbled(context: LintContext) -> Iterator[Problem]:
    """A text should have no traces of a wrong encoding, and no invisible characters.

    It also reports a label whose text includes a language tag, extra quotes or `&amp;`.

    Bad:
        ex:Cafe rdfs:label "cafÃ©"@fr .
    Good:
        ex:Cafe rdfs:label "café"@fr .
    """
    for each in context.once(_doubtful):
        text, what = text_of(each.value), f"a text of {context.short(each.subject)}"
        text = _SOUND.sub("_", text)
        # In a longer text, a tag may be part of an address or of an example in quotes.
        is_prose = each.predicate in _PROSE and re.search(r" [\w-]+\.?[@^][^\s\"]+$", text)
        is_name = each.predicate in LABELS
        if match := re.search(_DECODED_TWICE, text):
            message = f"{what} has {literal(match[0])}, a sign of a wrong encoding"
            yield Problem(each, each.subject, message, "restore the letter, and save as UTF-8")
        elif match := re.search(_INVISIBLE, text):
            name = unicodedata.name(match[0], "control character").lower()
            message = f"{what} has U+{ord(match[0]):04X}, a {name}"
            yield Problem(each, each.subject, message, "remove it, or restore what stood there")
        elif (is_name or is_prose) and (match := re.search(f"({_SUFFIX})$", text)):
            message = f"{what} has {match[0]} inside its quotes"
            yield Problem(each, each.subject, message, "put it after the closing quote")
        elif is_name and (match := re.search(_ENTITY, text)):
            message = f"{what} has {match[0]}, which was escaped once too often"
            yield Problem(each, each.subject, message, "write the character itself")
        elif is_name and re.fullmatch(r'"[^"]+"', text):
            message = f"{what} has quotes of its own around it"
            yield Problem(each, each.subject, message, "remove them")


def unknown_language(context: LintContext) -> Iterator[Problem]:
    """A language tag starts with the code of a language, or no search by language finds the text.

    Use the language's two-letter code if it has one, and not a country's code.

    Bad:
        ex:Dog rdfs:label "inu"@jp .
    Good:
        ex:Dog rdfs:label "inu"@ja .
    """
    tagged = edges_of(((e.source, language_of(e)), e) for e in context.once(_doubtful))
    for (_, tag), (first, *others) in tagged.items():
        code = tag.partition("-")[0]
        is_known = code in (*_LANGUAGES, "", "x", "i") or len(code) == 3
        if (meant := _MEANT.get(tag) or _MEANT.get(code)) or not is_known:
            hint = f"did you mean @{meant}?" if meant else "use a tag of BCP 47, such as @en"
            yield Problem(first, first.subject, f"@{tag} is no language tag", hint, tuple(others))


def not_a_uri(context: LintContext) -> Iterator[Problem]:
    """A value of `xsd:anyURI` should be an address. XSD lets any text pass for one.

    Bad:
        ex:Dog rdfs:seeAlso "the vet's handbook"^^xsd:anyURI .
    Good:
        ex:Dog rdfs:seeAlso "https://example.org/handbook"^^xsd:anyURI .
    """
    summaries = (each for each in context.named_summaries if each.datatype == XSD.anyURI)
    for each in context.of_summaries(summaries, "contains(trim(written), ' ')"):
        message = f"{literal(text_of(each.value)[:60])} has spaces, so it is no URI"
        yield Problem(each, each.subject, message, "make it a string, or write %20")


def impossible_date(context: LintContext) -> Iterator[Problem]:
    """A date of creation, change or issue must exist, even if it is written as a plain string.

    Bad:
        ex:Dog a owl:Class ; dcterms:created "2019-13-01" .
    Good:
        ex:Dog a owl:Class ; dcterms:created "2019-01-13" .
    """
    for each in context.schema.having(*_DATES):
        day = each.value.endswith('"') and _ISO_DAY.match(text_of(each.value))
        padded = day and "-".join(part.zfill(2) for part in day[0].split("-"))
        if day and padded and not fits(padded, FORMS[XSD.date]):
            message = f"{context.short(each.subject)} is dated {day[0]}, which is no day"
            yield Problem(each, each.subject, message, "write the year, the month and the day")


def _doubtful(context: LintContext) -> list[Statement]:
    """The statements with a string that one of these checks may report, found in one query."""
    if not any(each.datatype in (LANG_STRING, XSD_STRING) for each in context.named_summaries):
        return []
    odd = rf'{_DECODED_TWICE}|{_INVISIBLE}|\\u(007F|00[89].|200B|FEFF|FFFD)|({_SUFFIX})"'
    odd += rf'|{_ENTITY}|^"\\"'
    usual = constants(sorted(_LANGUAGES))
    select = f"""SELECT text FROM terms WHERE text ^@ '"' AND (
        regexp_matches(text, {constant(odd)}) OR (NOT ends_with(text, '"')
            AND NOT ends_with(text, '>') AND split_part(text, '"@', -1) NOT IN {usual}))"""
    texts = [text for (text,) in context.space.db.rows(select) if not _is_regional(text)]
    return context.where(f"o IN {context.among(texts)}") if texts else []


def _is_regional(term: str) -> bool:
    """Whether only a tag such as `en-US` made a literal doubtful."""
    text, _, tag = term.lower().rpartition('"@')
    is_usual = tag[:3].removesuffix("-") in _LANGUAGES and tag not in _MEANT
    return is_usual and text.isascii() and not re.search(r"[@^&\\]", text)


LITERAL_TEXT_CHECKS = (
    Check("literal/garbled", "warning", garbled),
    Check("literal/unknown-language", "warning", unknown_language),
    Check("literal/not-a-uri", "warning", not_a_uri),
    Check("literal/impossible-date", "warning", impossible_date),
)
