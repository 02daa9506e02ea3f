"""All the checks, and which of them some settings ask for."""

from collections.abc import Iterable, Sequence

from palo_cli.lint.checks.deprecation import DEPRECATION_CHECKS
from palo_cli.lint.checks.empty_properties import EMPTY_PROPERTY_CHECKS
from palo_cli.lint.checks.federation import FEDERATION_CHECKS
from palo_cli.lint.checks.fluents import FLUENT_CHECKS
from palo_cli.lint.checks.goals import GOAL_CHECKS
from palo_cli.lint.checks.history import HISTORY_CHECKS
from palo_cli.lint.checks.iris import IRI_CHECKS
from palo_cli.lint.checks.kinds import KIND_CHECKS
from palo_cli.lint.checks.labels import DEFINITION_CHECKS, LABEL_CHECKS
from palo_cli.lint.checks.literal_texts import LITERAL_TEXT_CHECKS
from palo_cli.lint.checks.literals import LITERAL_CHECKS
from palo_cli.lint.checks.logic import CLASH_CHECKS, LOGIC_CHECKS
from palo_cli.lint.checks.metadata import METADATA_CHECKS
from palo_cli.lint.checks.misleading_text import MISLEADING
from palo_cli.lint.checks.namespaces import NAMESPACE_CHECKS
from palo_cli.lint.checks.obo import OBO_CHECKS
from palo_cli.lint.checks.obo_frames import FRAME_CHECKS
from palo_cli.lint.checks.obo_links import WRONG_TARGET
from palo_cli.lint.checks.owl_profiles import PROFILE_CHECKS
from palo_cli.lint.checks.owl_structure import STRUCTURE_CHECKS
from palo_cli.lint.checks.properties import PROPERTY_CHECKS
from palo_cli.lint.checks.restrictions import RESTRICTION_CHECKS
from palo_cli.lint.checks.shapes import SHAPE_CHECKS
from palo_cli.lint.checks.skos_labels import SKOS_LABEL_CHECKS
from palo_cli.lint.checks.skos_links import SKOS_LINK_CHECKS
from palo_cli.lint.checks.stamps import STAMP_CHECKS
from palo_cli.lint.checks.style import STYLE_CHECKS
from palo_cli.lint.checks.syntax import INVALID, TOLERATED, UNKNOWN_TERM
from palo_cli.lint.checks.terms import TERM_CHECKS
from palo_cli.lint.checks.time import TIME_CHECKS
from palo_cli.lint.checks.unit_declarations import DECLARATION_CHECKS
from palo_cli.lint.checks.units import UNIT_CHECKS
from palo_cli.lint.findings import Check
from palo_cli.lint.run.settings import Settings
from palo_cli.model.errors import PaloError, did_you_mean

CHECKS = (
    *(INVALID, TOLERATED, MISLEADING, UNKNOWN_TERM),
    *(*TIME_CHECKS, *HISTORY_CHECKS, *STAMP_CHECKS, *FLUENT_CHECKS),
    *(*DECLARATION_CHECKS, *UNIT_CHECKS, *LITERAL_CHECKS, *LITERAL_TEXT_CHECKS),
    *(
        *FEDERATION_CHECKS,
        *CLASH_CHECKS,
        *LOGIC_CHECKS,
        *KIND_CHECKS,
        *RESTRICTION_CHECKS,
        *EMPTY_PROPERTY_CHECKS,
    ),
    *(*STRUCTURE_CHECKS, *PROFILE_CHECKS, *SKOS_LABEL_CHECKS, *SKOS_LINK_CHECKS),
    *(*TERM_CHECKS, *NAMESPACE_CHECKS, *IRI_CHECKS, *DEPRECATION_CHECKS),
    *(*LABEL_CHECKS, *DEFINITION_CHECKS, *METADATA_CHECKS),
    *(*GOAL_CHECKS, *PROPERTY_CHECKS, *OBO_CHECKS, *FRAME_CHECKS, WRONG_TARGET, *STYLE_CHECKS),
    *SHAPE_CHECKS,
)


def known_checks(settings: Settings) -> list[Check]:
    if not settings.checks:
        return list(CHECKS)
    # The query languages take long to import.
    from palo_cli.lint.checks.custom import custom_checks

    return [*CHECKS, *custom_checks(settings.checks)]


def chosen_checks(settings: Settings) -> list[Check]:
    """The checks to run. A check's own name wins over its group, and on a tie `ignore` wins.

    So `--ignore unit --select unit/unknown` runs that one check.
    """
    known = known_checks(settings)
    per_file = (name for names in settings.per_file_ignores.values() for name in names)
    selecting = (*settings.select, *settings.extend_select, *["owl"] * bool(settings.owl_profile))
    for pattern in (*selecting, *settings.ignore, *settings.levels, *per_file):
        checks_named(pattern, known, settings)

    def is_chosen(check: Check) -> bool:
        level = configured_level(check.name, settings)
        is_default = check.default or (check.name in settings.levels and level != "off")
        floor = 0 if check is INVALID or (is_default and not settings.select) else -1
        wanted = max(floor, closeness(check.name, selecting))
        return level != "off" and wanted > closeness(check.name, settings.ignore)

    return [
        each for each in known if is_chosen(each) and (settings.shapes or each not in SHAPE_CHECKS)
    ]


def checks_named(pattern: str, known: Sequence[Check], settings: Settings) -> list[Check]:
    if found := [check for check in known if closeness(check.name, [pattern]) > 0]:
        return found
    names = {name for check in known for name in (check.name, check.name.partition("/")[0])}
    by_ending = [f"did you mean {name}?" for name in sorted(names) if name.endswith(f"/{pattern}")]
    hint = by_ending[0] if by_ending else did_you_mean(pattern, names)
    raise PaloError(
        f"unknown check '{pattern}'", settings.place_of(pattern), hint or "see palo lint --list"
    )


def configured_level(name: str, settings: Settings) -> str | None:
    closest = max(settings.levels, key=lambda each: closeness(name, [each]), default="")
    return settings.levels[closest] if closeness(name, [closest]) > 0 else None


def closeness(name: str, patterns: Iterable[str]) -> int:
    """3 if a pattern is the check's name, 2 its group, 1 `all`, and otherwise -1."""
    ranks = {"all": 1, "ALL": 1, "*": 1, name.partition("/")[0]: 2, name: 3}
    plain = (each.removesuffix("/*").removesuffix("/") for each in patterns)
    return max((ranks.get(each, -1) for each in plain), default=-1)
