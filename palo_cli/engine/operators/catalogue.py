"""Every test and function, by name."""

from palo_cli.engine.operators.absence import ABSENCE_TESTS
from palo_cli.engine.operators.comparisons import COMPARISONS
from palo_cli.engine.operators.signature import Operator, look_up
from palo_cli.engine.operators.term_operators import TERM_OPERATORS
from palo_cli.engine.plans import Call

OPERATORS = (*COMPARISONS, *TERM_OPERATORS, *ABSENCE_TESTS)

_TESTS = {operator.name: operator for operator in OPERATORS if not operator.gives}
_FUNCTIONS = {operator.name: operator for operator in OPERATORS if operator.gives}


def test_for(call: Call) -> Operator:
    return look_up("test", _TESTS, call)


def function_for(call: Call) -> Operator:
    return look_up("function", _FUNCTIONS, call)
