"""Gives a query the tuples that it is to see: the input, and what follows from it."""

from palo_cli.engine.workspace import TupleSet
from palo_cli.formats.dataset import Dataset
from palo_cli.languages.answers import PreparedQuery
from palo_cli.reasoning.closure import close
from palo_cli.reasoning.limits import Progress
from palo_cli.reasoning.rule_files import own_rules
from palo_cli.reasoning.settings import Reasoning


def tuples_to_query(
    dataset: Dataset, query: PreparedQuery, reasoning: Reasoning, progress: Progress | None = None
) -> TupleSet:
    """The closure of the input, with times in the layout that the query and the rules match."""
    space = dataset.space
    patterns = [each for rule in own_rules(space, reasoning) for each in rule.body.patterns]
    return close(space, query.tuples_of(dataset, patterns), reasoning, progress).tuples
