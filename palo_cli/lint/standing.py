"""The schema as it stands in the end, for checks on statements that cannot hold together."""

from palo_cli.lint.evidence import Evidence
from palo_cli.lint.schema import Schema
from palo_cli.temporal.instants import INSTANTS


def standing_schema(evidence: Evidence) -> Schema:
    """Without the statements that have ceased to hold, and so may have been replaced."""
    schema, statements = evidence.schema, evidence.statements
    if not evidence.is_timed:
        return schema
    predicates = evidence.among({each.predicate for each in schema.statements})
    has_ended = f"coalesce(until IN (SELECT id FROM {INSTANTS}), FALSE)"
    doubtful = f"""(SELECT s, p, o FROM {statements}
        WHERE p IN {predicates} AND ({evidence.is_denied} OR {has_ended}))"""
    triple = "(PARTITION BY s, p, o)"
    ceased = f"""(
        SELECT * FROM {statements} SEMI JOIN {doubtful} USING (s, p, o)
        LEFT JOIN {INSTANTS} ON id = stamp
        QUALIFY max(CASE WHEN {evidence.is_denied} THEN instant ELSE 0 END) OVER {triple}
            > max(CASE WHEN {evidence.is_asserted} AND NOT {has_ended}
                THEN coalesce(instant, 0) ELSE -1 END) OVER {triple})"""
    gone = {each.triple for each in evidence.fetch(ceased)}
    return (
        Schema([each for each in schema.statements if each.triple not in gone]) if gone else schema
    )
