"""Rules that look for two of a kind, such as two values of a functional property.

Their body has the same patterns twice, with variables that end in 1 and in 2. A join would
find n² pairs among n values. Linking each value to one earlier value is enough, both to make
them all equal and to show a clash.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from palo_cli.engine.joins import Scan, join_patterns, variable_columns
from palo_cli.engine.plans import Argument, Body, Rule, Variable, variables
from palo_cli.engine.sql import Relation, as_tuple, listed, subquery
from palo_cli.engine.workspace import Workspace
from palo_cli.model.vocabulary import OWL
from palo_cli.rules.profiles.auxiliary import span_columns

_PLACES = 2**40


@dataclass(frozen=True)
class SelfJoin:
    rule: Rule
    half: Body
    """The patterns that have no variable ending in 2."""
    differing: Variable
    """The variable that must differ from its twin."""


def as_self_join(rule: Rule) -> SelfJoin | None:
    patterns, tests = rule.body.patterns, rule.body.tests
    if len(tests) != 1 or not (tests[0].name == "Equals" and tests[0].negated):
        return None
    first, second = tests[0].arguments
    half = tuple(each for each in patterns if not any(_ends(part, "2") for part in each))
    mirrored = {tuple(map(_twin, pattern)) for pattern in half}
    is_pair = isinstance(first, Variable) and _ends(first, "1") and _twin(first) == second
    if isinstance(first, Variable) and is_pair and mirrored | set(half) == set(patterns):
        return SelfJoin(rule, Body(half), first)
    return None


def linked_pairs(
    space: Workspace,
    self_join: SelfJoin,
    scans: Sequence[Scan],
    timed: bool,
    together: int | None = None,
) -> Relation | None:
    """A table of enough matches of the whole body to connect, at each instant, all that match.

    If `together` is given, the tuples of that pattern must begin to hold at one instant.
    """
    db, value = space.db, space.terms.value_of
    names = variable_columns(self_join.half)
    entered = [] if together is None else [f"p{together}.begins AS entered"]
    half = f"({join_patterns(space.terms, self_join.half, scans, timed, entered)})"
    shared = [name for variable, name in names.items() if not _ends(variable, "1")]
    group = [value(name) for name in shared] + ["entered"] * len(entered)
    keys = [f"key{number}" for number in range(len(group))]
    keyed = f"""(SELECT {listed(names.values())}, {span_columns(timed)},
        {listed(f"{sql} AS {key}" for sql, key in zip(group, keys, strict=True))} FROM {half})"""
    with db.joins_as_written():
        crowded = db.create(
            "crowded",
            f"SELECT {listed(keys)} FROM {keyed} GROUP BY {listed(keys)} HAVING count(*) > 1",
        )
        rows = f"SELECT * FROM {keyed} SEMI JOIN {crowded} USING ({listed(keys)})"
        found = db.create("halves", rows) if db.has_rows(crowded) else None
    pairs = found and db.create("pairs", _pairs(space, self_join, found, keys))
    db.drop(crowded, *([found] if found else []))
    return pairs


def equalities_of(space: Workspace, rule: Rule, pairs: Relation) -> Relation:
    """The triples that a rule with the head `?a owl:sameAs ?b` derives from its pairs."""
    names = variable_columns(rule.body)
    one, other = (names[each] for each in variables(rule.head))
    same_as = f"CAST({space.terms.id(OWL.sameAs)} AS BIGINT)"
    return subquery(f"SELECT {as_tuple([one, same_as, other])}, begins, ends FROM {pairs}")


def _pairs(space: Workspace, self_join: SelfJoin, halves: Relation, keys: Sequence[str]) -> str:
    """Pair each row with the earlier one that holds longest. Ties go by text, not by id."""
    names = variable_columns(self_join.half)
    own = [name for variable, name in names.items() if _ends(variable, "1")]
    texts = " ".join(f"JOIN terms t_{name} ON t_{name}.id = {name}" for name in own)
    place = f"row_number() OVER (ORDER BY {listed(f't_{name}.text' for name in own)})"
    ranked = f"""SELECT h.*, CAST(ends AS HUGEINT) * {_PLACES} - {place} AS standing
        FROM {halves} h {texts}"""
    linked = f"""SELECT *, max(standing) OVER (
            PARTITION BY {listed(keys)} ORDER BY begins, standing DESC
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS partner
        FROM ({ranked})"""
    sources: dict[Argument, str] = {_twin(each): f"later.{name}" for each, name in names.items()}
    sources |= {each: f"earlier.{names[each]}" for each in names if _ends(each, "1")}
    selected = [
        f"{sources[each]} AS {name}" for each, name in variable_columns(self_join.rule.body).items()
    ]
    same = space.terms.same(
        *([f"{row}.{names[self_join.differing]}"] for row in ("earlier", "later"))
    )
    return f"""WITH linked AS MATERIALIZED ({linked})
        SELECT {listed(selected)}, later.begins, least(earlier.ends, later.ends) AS ends
        FROM linked later JOIN linked earlier ON earlier.standing = later.partner
        WHERE later.begins <= earlier.ends AND NOT ({same})"""


def _ends(part: Argument, digit: str) -> bool:
    return isinstance(part, Variable) and part.name.endswith(digit)


def _twin(part: Argument) -> Argument:
    return (
        Variable(f"{part.name[:-1]}2") if isinstance(part, Variable) and _ends(part, "1") else part
    )
