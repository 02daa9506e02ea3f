"""Loads rule files, the user's and the built-in profiles."""

from collections.abc import Iterable
from pathlib import Path

from palo_cli.engine.plans import Rule
from palo_cli.engine.workspace import Workspace
from palo_cli.formats.decoding import read_text
from palo_cli.formats.grammars import Text
from palo_cli.languages.rdl import compile_rules
from palo_cli.model.errors import PaloError, unknown_choice
from palo_cli.model.prefixes import BUILT_IN

_FOLDER = Path(__file__).parent / "profiles"
PROFILES = {"none": (), "rdfs": ("rdfs",), "horst": ("rdfs", "horst")}


def load_rules(space: Workspace, files: Iterable[str]) -> list[Rule]:
    """The rules of all files. As in HFC, the first rule of a name is the one that counts."""
    rules: dict[object, Rule] = {}
    for name in files:
        for rule in compile_rules(Text(name, read_text(name, space.warn)), space.prefixes):
            rules.setdefault(rule.name, rule)
    return list(rules.values())


def load_profile(space: Workspace, profile: str) -> list[Rule]:
    if profile in PROFILES:
        files = [_FOLDER / f"{part}.rdl" for part in PROFILES[profile]]
        texts = [Text(file.name, file.read_text("utf-8")) for file in files]
        return [rule for text in texts for rule in compile_rules(text, BUILT_IN)]
    if not Path(profile).suffix and not Path(profile).exists():
        raise unknown_choice("profile", profile, PROFILES)
    rules = load_rules(space, [profile])
    for rule in rules:
        if any(len(pattern) != 3 for pattern in rule.body.patterns + rule.head):
            message = f"expected patterns of three terms in the profile rule {rule.name}"
            raise PaloError(message, rule.position, "give rules over longer tuples with --rules")
    return rules
