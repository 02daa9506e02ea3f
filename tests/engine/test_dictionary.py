from collections import Counter
from contextlib import closing

import pytest

from palo_cli.engine.dictionary import SPELLING
from palo_cli.engine.workspace import Workspace
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.model.term_syntax import parse_term


def same_value(space, one, other):
    ids = [space.terms.id(parse_term(token, BUILT_IN)) for token in (one, other)]
    assert ids[0] != ids[1]
    return space.db.value(f"SELECT {space.terms.same([str(ids[0])], [str(ids[1])])}")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ('"007"^^int', '"+7"^^int'),
        ('"02.50"^^decimal', '"2.5"^^decimal'),
        ('"-0.0"^^decimal', '"0"^^decimal'),
        ('"1E3"^^double', '"1000"^^double'),
        ('"133"^^cm', '"133.0"^^cm'),
        ('"1"^^boolean', '"true"^^boolean'),
        ('"2024-3-9"^^date', '"2024-03-09"^^date'),
        ('"2024-03-09T07:00:00-01:30"^^dateTime', '"2024-03-09T08:30:00Z"^^dateTime'),
        ('"colour"@en-GB', '"colour"@en-gb'),
    ],
)
def test_spellings_of_one_value_match(space, one, other):
    assert same_value(space, one, other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ('"7"^^int', '"7"^^long'),
        ('"007"', '"7"'),
        ('"007"^^dom:code', '"7"^^dom:code'),
        ('"1.5"^^int', '"2"^^int'),
        ('"100"^^decimal', '"1"^^decimal'),
        ('"0.10000000000000000001"^^decimal', '"0.1"^^decimal'),
        ('"2024-03-09T07:00:00"^^dateTime', '"2024-03-09T07:00:00Z"^^dateTime'),
        ('""', '""@en'),
    ],
)
def test_different_values_stay_apart(space, one, other):
    assert not same_value(space, one, other)


def test_a_few_terms_get_the_values_that_they_get_among_many(space):
    texts = ["7", "007", "7.0", "x'y", "2024-3-9", "2024-03-09", "true", "1", "3.50EUR", "NaN", ""]
    kinds = ["int", "decimal", "double", "date", "boolean", "monetary", "cm", "string"]
    terms = [parse_term(f'"{text}"^^xsd:{kind}', BUILT_IN) for text in texts for kind in kinds]
    terms += ['"a"@en', '"a"@EN', "<http://example.org/it's>"]
    described = f"""SELECT text, count(*) OVER (PARTITION BY id % {SPELLING}),
        CAST(COLUMNS(l.* EXCLUDE id) AS VARCHAR) FROM terms LEFT JOIN literals l USING (id)"""
    for term in terms:
        space.terms.id(term)
    with closing(Workspace(space.warn)) as other:
        other.encode(zip(terms))
        assert Counter(space.db.rows(described)) == Counter(other.db.rows(described))
