"""Loads the user's rule files, and finds profiles by name."""

from collections.abc import Sequence
from pathlib import Path

from palo_cli.engine.operators.catalogue import reads_store
from palo_cli.engine.plans import Rule
from palo_cli.engine.workspace import Workspace
from palo_cli.formats.reading.text import read_text
from palo_cli.model.errors import Notice, PaloError, unknown_choice
from palo_cli.rules.profiles.catalogue import PROFILES, Profile, built_in_profile
from palo_cli.rules.settings import Reasoning

_AS_WRITTEN = "give it with --rules, which matches tuples as they are written"


def load_rules(space: Workspace, files: Sequence[str]) -> list[Rule]:
    """The rules of all files. As in HFC, the first rule of a name is the one that counts."""
    if not files:
        return []
    from palo_cli.formats.reading.grammars import Text
    from palo_cli.languages.rdl import compile_rules

    rules: dict[object, Rule] = {}
    for name in dict.fromkeys(files):
        text = Text(name, read_text(name, space.warn))
        if name in space.configuration.rule_files and not text.content.strip():
            continue
        for rule in compile_rules(text, space.prefixes):
            is_named = not rule.name.startswith(f"{Path(name).name}:")
            rules.setdefault(rule.name if is_named else (name, rule.name), rule)
    return list(rules.values())


def own_rules(space: Workspace, reasoning: Reasoning) -> list[Rule]:
    """The rules of the configuration and of `--rules`."""
    rules = load_rules(space, [*space.configuration.rule_files, *reasoning.rules])
    if lengths := space.configuration.tuple_lengths:
        for rule in list(rules):
            if any(len(pattern) not in lengths for pattern in rule.body.patterns + rule.head):
                expected = f"patterns of {lengths[0]} to {lengths[-1]} terms (minArgs to maxArgs)"
                message = f"expected {expected} in the rule {rule.name}"
                if space.configuration.stops_on_error:
                    raise PaloError(message, rule.position)
                space.warn(Notice(f"{message}; the rule was skipped", rule.position))
                rules.remove(rule)
    return rules


def load_profile(space: Workspace, reasoning: Reasoning) -> Profile:
    name = reasoning.profile
    if name in PROFILES:
        restates = name in ("rdfs", "horst") and "axioms" in reasoning.keep
        return built_in_profile(name, *["rdfs-vocabulary"] * restates)
    if not Path(name).suffix and not Path(name).exists():
        raise unknown_choice("profile", name, PROFILES)
    rules = load_rules(space, [name])
    for rule in rules:
        if any(len(pattern) != 3 for pattern in rule.body.patterns + rule.head):
            message = f"expected patterns of three terms in the profile rule {rule.name}"
            raise PaloError(message, rule.position, _AS_WRITTEN)
    return Profile(name, tuple(rules))


def refuse_unliftable(profile: Profile) -> None:
    """A test on what is absent, or on a count, has no single answer for a span of time."""
    for rule in profile.rules:
        if reads_store(rule.body) or rule.body.is_relational:
            message = f"the profile rule {rule.name} tests other tuples, so it cannot follow time"
            raise PaloError(message, rule.position, _AS_WRITTEN)
