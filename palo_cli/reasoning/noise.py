"""Leaves out derived triples that are not legal RDF or that say nothing."""

from palo_cli.engine.workspace import Workspace
from palo_cli.model.vocabulary import OWL


def without_noise(space: Workspace, triples: str) -> str:
    return f"""(SELECT * FROM {triples}
        WHERE c0 NOT IN (SELECT id FROM literals)
            AND c1 NOT IN (SELECT id FROM terms WHERE NOT starts_with(text, '<'))
            AND NOT (c1 = {space.terms.id(OWL.sameAs)} AND c0 = c2))"""
