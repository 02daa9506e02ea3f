"""Rounds in memory and in SQL derive the same tuples, in the same rounds, by the same rules."""

import re
from contextlib import closing
from random import Random

import pytest

from palo_cli.engine.sql import columns
from palo_cli.engine.workspace import Workspace, spelled
from palo_cli.model.terms import literal
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import LOGIC, XSD
from palo_cli.rules.closure import close
from palo_cli.rules.settings import Reasoning
from tests.rules.random_graphs import INDIVIDUALS, PROPERTIES, random_statements
from tests.spelling import rows as spelled_rows

NUMBERS = [literal(text, XSD.long) for text in ("1", "01", "+1", "2", "002", "3")]


def derivations(monkeypatch, rows, reasoning, most_matches):
    """The closure, and each row of the fixpoint with its origin, round and span."""
    monkeypatch.setattr("palo_cli.engine.fixpoint._MOST_IN_MEMORY", 10_000 * bool(most_matches))
    monkeypatch.setattr("palo_cli.engine.fixpoint._ROUNDS_BETWEEN_TRIES", 0)
    monkeypatch.setattr("palo_cli.engine.memory_rounds.MOST_MATCHES", most_matches)
    with closing(Workspace(warn=lambda notice: None)) as space:
        closure = close(space, space.encode(rows), reasoning)
        known = (closure.by_rules or closure.runs[-1].saturation.fixpoint).known
        kept = ["round", *(known.span or ["origin"])]
        found = [
            row
            for length, table in known.tables.items()
            for row in space.db.rows(spelled(table, columns(length), kept))
        ]
        assert known.size == len(found)
        rows = [*space.decode(closure.tuples), *found]
        return sorted(map(by_value if known.span else str, rows))


def by_value(row):
    """Where spans meet, either may lend its lexical form and its origin."""
    return re.sub(r'"[+0]+(\d)', r'"\1', str(row))


def assert_agreement(monkeypatch, rows, reasoning, random):
    """With a small budget, some rounds run in memory and the others in SQL."""
    in_sql = derivations(monkeypatch, rows, reasoning, 0)
    assert derivations(monkeypatch, rows, reasoning, 10**6) == in_sql
    assert derivations(monkeypatch, rows, reasoning, random.randint(20, 600)) == in_sql


@pytest.mark.parametrize("seed", range(8))
def test_profiles(monkeypatch, seed):
    random = Random(seed)
    rows = [row for group in random_statements(random) for row in group]
    rows += [(random.choice(INDIVIDUALS), random.choice(PROPERTIES), each) for each in NUMBERS]
    if seed % 2:
        polarities = [LOGIC.true] * 3 + [LOGIC.false]
        later = [(random.choice(polarities), *x, timestamp(random.randint(3, 12))) for x in rows]
        rows = [(LOGIC.true, *row, timestamp(random.randint(0, 4))) for row in rows] + later
    profile = random.choice(["owl-rl", "owl-rl", "horst", "rdfs"])
    assert_agreement(monkeypatch, rows, Reasoning(profile), random)


def random_rule(random):
    def pattern(names):
        parts = [random.choice([*names * 5, INDIVIDUALS[0], NUMBERS[1]]) for _ in range(3)]
        parts[0] = random.choice(names)
        middle = random.choice([*PROPERTIES[:2], *PROPERTIES[:2], names[0]])
        return [parts[0], middle, *parts[1 : random.choice([2, 2, 2, 3])]]

    body = [pattern(["?x", "?y", "?z", "?w"]) for _ in range(random.randint(1, 3))]
    names = sorted({part for each in body for part in each if part[0] == "?"})
    extra = random.choice(
        [
            "",
            "",
            f"@test\n{names[0]} != {names[-1]}",
            f"@test\nIsAtom {names[-1]}\nLLess {names[-1]} {literal('9', XSD.long)}\n"
            f"@action\n?m = LSum {names[-1]} {NUMBERS[0]}",
        ]
    )
    heads = [pattern(names), *([[names[0], PROPERTIES[0], "?m"]] if "?m" in extra else [])]
    return "\n".join([*map(" ".join, body), "->", *map(" ".join, heads), extra])


@pytest.mark.parametrize("seed", range(12))
def test_rules_of_any_length_with_tests_and_actions(monkeypatch, write, seed):
    random = Random(seed)
    things = [*INDIVIDUALS[:3], *NUMBERS]
    rows = [
        (random.choice(INDIVIDUALS[:3]), random.choice(PROPERTIES[:2]), *random.sample(things, n))
        for n in random.choices([1, 1, 2], k=25)
    ]
    rules = write("random.rdl", "\n\n".join(random_rule(random) for _ in range(8)))
    assert_agreement(monkeypatch, rows, Reasoning("none", rules=[str(rules)]), random)


@pytest.mark.parametrize("most_in_memory", [0, 10_000])
def test_a_stated_tuple_that_no_rule_reads_is_not_new(monkeypatch, palo, write, most_in_memory):
    monkeypatch.setattr("palo_cli.engine.fixpoint._MOST_IN_MEMORY", most_in_memory)
    rules = write("two.rdl", "?x q ?y\n->\n?x r ?y\n\n?x r ?y\n->\n?x s ?y\n")
    options = ["--rules", rules, "--profile", "none", "--max-rounds", 1, "--only-inferred"]
    found = palo("close", write("both.tuples", "a q b\na s b"), *options, "-f", "tuples")
    assert spelled_rows(found.out) == spelled_rows("a r b")
    assert "after 1 round" in palo("close", write("one.tuples", "a q b"), *options, code=2).err
