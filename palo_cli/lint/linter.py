"""Runs checks on a dataset and places their findings."""

from dataclasses import replace

from palo_cli.formats.dataset import Dataset
from palo_cli.formats.loading import LoadOptions, load
from palo_cli.formats.locating import locate
from palo_cli.formats.sources import Role
from palo_cli.lint.checks.time import TIME_CHECKS
from palo_cli.lint.checks.units import UNIT_CHECKS
from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Finding

CHECKS = (*TIME_CHECKS, *UNIT_CHECKS)


def lint(dataset: Dataset, options: LoadOptions) -> list[Finding]:
    """The findings in the files named, in the order of their lines."""
    if not options.pal and not any(source.ontologies for source in dataset.sources):
        load(dataset, [], replace(options, pal=True))
    evidence = Evidence(dataset)
    faults = [(check, fault) for check in CHECKS for fault in check.run(evidence)]
    findings = []
    for source in dataset.sources:
        own = [(check, fault) for check, fault in faults if fault.statement.source is source]
        if own and source.role is Role.NAMED:
            places = locate(source, (fault.statement.row for _, fault in own))
            findings += [
                Finding(c.name, c.level, f.message, places[f.statement.row], f.term, f.help)
                for c, f in own
            ]
    return sorted(findings, key=lambda each: (each.position.file, each.position.line, each.check))
