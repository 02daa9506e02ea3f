"""Writes docs/operators.md. The command is at the top of that page."""

from palo_cli.engine.operators.absence import ABSENCE_TESTS, RELATIONAL_TESTS
from palo_cli.engine.operators.aggregates import SUMMARIES
from palo_cli.engine.operators.arithmetic import ARITHMETIC
from palo_cli.engine.operators.catalogue import usage
from palo_cli.engine.operators.comparisons import COMPARISONS
from palo_cli.engine.operators.dates import DATE_FUNCTIONS
from palo_cli.engine.operators.row_aggregates import ROW_AGGREGATES
from palo_cli.engine.operators.term_operators import TERM_FUNCTIONS, TERM_TESTS
from palo_cli.engine.operators.xpath.functions import FUNCTIONS

INTRODUCTION = """\
# Operators

<!-- Generated: python -m tests.languages.rdl_and_qdl.operator_reference > docs/operators.md -->

Tests go after `@test` in a [rule](rules.md) and after `FILTER` in a [query](queries.md).
Functions go after `@action` and `BIND`, and aggregates after `AGGREGATE`.

`x...` stands for one argument or more, and brackets mark what may be left out. The names are those
of [HFC](coming-from-hfc.md), and most start with the type that they take: `I` for int, `L` for
long, `F` for float, `D` for double, `Da` for date and `DT` for dateTime. The `L` may be left out,
unless the shorter name is listed too.

A uDateTime is HFC's underspecified date-time, in which any field may be unknown.

Nothing is converted to fit a type: `LLess` on an int is an error. There are two exceptions. A
bare whole number such as `5` (an `xsd:integer`) serves as an int or a long. And as in HFC,
`nonNegativeInteger`, `positiveInteger`, `nonPositiveInteger` and `negativeInteger` serve as ints.
"""

BY_VALUE = """\
`Less`, `LessEqual`, `Greater`, `GreaterEqual` and `Equal` take two terms from one row of this
table. `Sort`, `Min`, `Max` and `ORDER BY` use the same order.

Numbers, measurements, dates, times and durations compare as in [SPARQL](#sparql). These tests also
accept some things that are errors there: a date with the month 00, which HFC allows, a number
outside its type's range, and `Equal` between a date with a zone and the same date without.

| Terms | Order |
|---|---|
| Plain numbers of any type | By value. Every comparison with NaN is false. |
| Measurements of one dimension | After conversion: `"1.41"^^xsd:m` equals `"141"^^xsd:cm`. |
| Strings | By UTF-16 code unit, whatever their language tags. |
| Dates and times of one type | By time; no zone means UTC. |
| Durations | By length. `P1M` against `P30D` is an error; a month sorts as 30.436875 days. |
| HFC's amounts of money, in one currency | By amount. |
| HFC's points, of one type | In Z-order, which interleaves the bits of the coordinates. |
| Booleans | False, then true. |
| Other literals of one datatype | By number if both are numbers, or else by text. |
| IRIs and blank nodes | By their full text. |
| The open end `?` and anything | The open end is last. |
"""

SPARQL = r"""## SPARQL

Where a function below has no value, the result is SPARQL's error: a filter fails and a variable
stays unbound. There are also `BOUND`, `NOW`, and a cast for each XSD datatype, such as
`xsd:date(?x)`.

Rules and QDL can use the casts and the named functions too, except `IRI`, `BNODE`, `RAND`, `UUID`
and `STRUUID`. Write them in upper case and without brackets: `?n = STRLEN ?s`. Arithmetic is
`PLUS`, `MINUS`, `TIMES` and `DIVIDE`. In rules and QDL, a function that has no value stops the
run, and a regular expression must be a constant.

| Call | Result |
|---|---|
{functions}
| Topic | Rule |
|---|---|
| Integers and decimals | Exact at any length. A quotient has 18 decimal places, more if tiny. |
| Floats and doubles | Written with an exponent from a million up, and below a millionth. |
| Dates and times | More than 9 digits of a year, or 18 places of a second, is an error. |
| Zones | No zone means UTC. But `=` on one date with and without a zone is an error. |
| Durations | An order that depends on the length of a month is an error. |

### Regular expressions

Patterns have XPath's syntax and its flags `smixq`, and run in linear time. An invalid one gets a
warning. These are refused: back-references, look-around, counts above 1000, groups after `$9` in a
replacement, the rarer Unicode blocks, and a pattern too large to compile, such as `\w{{1000}}`.

A pattern may come from the data. palo then translates each distinct pattern once, and matches all
texts inside the database.
"""
SECTIONS = (
    ("Tests that compare", BY_VALUE, COMPARISONS),
    ("Tests on terms and strings", "", TERM_TESTS),
    (
        "Tests that look up other tuples",
        "In a rule they see what earlier rounds derived. `*` may stand for any term but a time.\n",
        ABSENCE_TESTS,
    ),
    (
        "Relational tests",
        "See [relational variables](rules.md#relational-variables).\n",
        RELATIONAL_TESTS,
    ),
    (
        "Functions on numbers",
        "Integers wrap around on overflow, and floats are rounded to 32 bits at each step.\n",
        ARITHMETIC,
    ),
    ("Functions on dates, and the clock", "A result keeps its argument's zone.\n", DATE_FUNCTIONS),
    ("Functions on terms and strings", "", TERM_FUNCTIONS),
    (
        "Aggregates that give one value",
        "On no rows, the two counts give 0 and the others give no row. `Sum` and `Mean` of\n"
        "measurements are in the smallest unit among them. A sum of integers and decimals is\n"
        "exact, as in SPARQL. Longs give a long, and other plain numbers a double.\n",
        SUMMARIES,
    ),
    (
        "Aggregates that give rows",
        "They give one column for each argument, but `LGetValid` gives four. Days are in UTC, and\n"
        "a period includes both its ends. As in HFC, the week starts on the Monday before the\n"
        "latest Thursday, so from Monday to Wednesday it is the week before.\n",
        ROW_AGGREGATES,
    ),
)


def row(operator):
    kinds = {name.strip("[]."): kind.name for name, kind in operator.takes.items()}
    if len(set(kinds.values())) > 1:
        types = ", ".join(f"{name}: {kind}" for name, kind in kinds.items() if kind != "term")
    else:
        types = "".join(set(kinds.values()))
    call = f"{operator.name} {usage(operator)}".strip()
    gives = f" → {operator.gives.name}" if operator.gives else ""
    gives = "" if gives == f" → {types}" else gives
    return f"| `{call}` | {(types + gives).strip()} | {operator.summary} |\n"


def function_row(function):
    name, parameters = function.name.removeprefix("unary "), function.takes.split()
    if name.startswith("<h"):
        return ""
    call = f"{name}({', '.join(parameters)})"
    if not name[0].isalpha():
        call = f"{name}a" if parameters == ["a"] else f"a {name} b".replace("|", "\\|")
    return f"| `{'a IN (b...)' if name == 'IN' else call}` | {function.summary} |\n"


def page():
    parts = [INTRODUCTION]
    for title, remark, operators in SECTIONS:
        column = "True when" if "test" in title.lower() else "Result"
        table = f"| Call | Types | {column} |\n|---|---|---|\n" + "".join(map(row, operators))
        parts += filter(None, [f"## {title}\n", remark, table])
    return "\n".join(
        [*parts, SPARQL.format(functions="".join(map(function_row, FUNCTIONS.values())))]
    )


if __name__ == "__main__":
    print(page(), end="")
