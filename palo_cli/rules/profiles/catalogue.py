"""The built-in profiles, by name.

Their rule files follow three conventions. A name such as `cls-int1/step` is a part of the rule
`cls-int1`. A head with `aux:violation` reports an inconsistency. A variable named `?value` also
matches an equal value of another datatype.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from palo_cli.engine.plans import Rule, Variable
from palo_cli.model.caches import compiled
from palo_cli.model.prefixes import BUILT_IN
from palo_cli.rules.profiles.auxiliary import AUX

Skips = Mapping[tuple[str, int], Collection[str]]


@dataclass(frozen=True)
class Profile:
    name: str
    rules: tuple[Rule, ...] = ()
    constraints: tuple[Rule, ...] = ()
    skips: Skips = field(default_factory=dict)
    is_built_in: bool = False
    """If not, the rules mean just what they say: owl:sameAs and literals are nothing special."""


_OWL_RL = ("owl-rl-classes", "owl-rl-properties", "owl-rl-schema", "owl-rl-clashes")
_FILES = {
    "none": (),
    "rdfs": ("rdfs",),
    "horst": ("rdfs", "horst", "equality", "clashes"),
    "owl-rl": (*_OWL_RL, "equality", "clashes"),
}
PROFILES = tuple(_FILES)

# Hierarchies are closed under transitivity, so what has moved up one need not move up again.
_SKIPS: Skips = {
    ("rdfs7", 1): ["rdfs7"],
    ("rdfs9", 1): ["rdfs9"],
    ("cax-sco", 1): ["cax-sco"],
    ("prp-spo1", 1): ["prp-spo1"],
    ("prp-dom", 0): ["scm-dom1", "scm-dom2"],
    ("prp-rng", 0): ["scm-rng1", "scm-rng2"],
    ("scm-dom1", 0): ["scm-dom1"],
    ("scm-rng1", 0): ["scm-rng1"],
}

_VALUE, _EQUAL_VALUE = Variable("value"), Variable("equalValue")


@cache
def built_in_profile(name: str, *more_files: str) -> Profile:
    rules = [rule for stem in (*_FILES[name], *more_files) for rule in _read(stem)]
    if name == "owl-rl":
        rules += [variant for rule in rules for variant in _across_datatypes(rule)]
    constraints = tuple(rule for rule in rules if rule.head[0][1] == AUX.violation)
    deriving = tuple(rule for rule in rules if rule.head[0][1] != AUX.violation)
    return Profile(name, deriving, constraints, _SKIPS, is_built_in=True)


def shown_name(rule: Rule) -> str:
    return rule.name.partition("/")[0] or rule.name


def _read(stem: str) -> list[Rule]:
    file = Path(__file__).with_name(f"{stem}.rdl")
    source = file.read_text("utf-8")

    def compile_file() -> list[Rule]:
        from palo_cli.formats.reading.grammars import Text
        from palo_cli.languages.rdl import compile_rules

        return compile_rules(Text(file.name, source), {**BUILT_IN, "aux": str(AUX)})

    return compiled(file.name, source, compile_file)


def _across_datatypes(rule: Rule) -> Iterator[Rule]:
    """dt-eq, without copying each statement for every way to write its value."""
    patterns = list(rule.body.patterns)
    if uses := [index for index, pattern in enumerate(patterns) if pattern[2] == _VALUE]:
        patterns[uses[-1]] = (*patterns[uses[-1]][:2], _EQUAL_VALUE)
        patterns.append((_EQUAL_VALUE, AUX.sameValue, _VALUE))
        body = replace(rule.body, patterns=tuple(patterns))
        yield replace(rule, name=f"{rule.name}/dt-eq", body=body)
