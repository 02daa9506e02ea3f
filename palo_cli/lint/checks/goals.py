"""Checks on learning goals."""

from collections.abc import Iterator

from palo_cli.lint.cycles import cycles, spelled_out
from palo_cli.lint.evidence import Evidence
from palo_cli.lint.findings import Check, Fault
from palo_cli.lint.schema import text_of
from palo_cli.lint.standing import standing_schema
from palo_cli.model.vocabulary import GOAL


def prerequisite_cycle(evidence: Evidence) -> Iterator[Fault]:
    """A goal that is among its own prerequisites can never be reached.

    Bad:
        ex:Inject goal:requiresAsClass ex:Prepare .
        ex:Prepare goal:requiresAsClass ex:Inject .
    Good:
        ex:Inject goal:requiresAsClass ex:Prepare .
    """
    schema = evidence.once(standing_schema)
    links = [(each.value, each.subject, each) for each in schema.having(GOAL.neededForAsClass)]
    links += [(each.subject, each.value, each) for each in schema.having(GOAL.requiresAsClass)]
    for names, (first, *others) in cycles(links):
        chain = spelled_out([*map(evidence.short, names)], " requires ")
        message = f"{evidence.short(names[0])} is its own prerequisite: {chain}"
        yield Fault(first, names[0], message, "remove one of the prerequisites", tuple(others))


def progress_out_of_range(evidence: Evidence) -> Iterator[Fault]:
    """Progress runs from 0 to 1.

    Bad:
        ex:henksGoal goal:hasProgress "50"^^xsd:float .
    Good:
        ex:henksGoal goal:hasProgress "0.5"^^xsd:float .
    """
    shapes = [
        shape
        for shape in evidence.named_shapes
        if shape.predicate == GOAL.hasProgress
        and not 0 <= (shape.least or 0) <= (shape.most or 0) <= 1
    ]
    for statement in evidence.of_shapes(shapes, "number NOT BETWEEN 0 AND 1"):
        goal, value = evidence.short(statement.subject), text_of(statement.value)
        is_percentage = 1 < float(value) <= 100
        hint = (
            f"if it is a percentage, write {float(value) / 100:g}"
            if is_percentage
            else "check the value"
        )
        message = f"the progress {value} of {goal} is outside 0 to 1"
        yield Fault(statement, statement.subject, message, hint)


GOAL_CHECKS = (
    Check("goal/prerequisite-cycle", "error", prerequisite_cycle),
    Check("goal/progress-out-of-range", "error", progress_out_of_range),
)
