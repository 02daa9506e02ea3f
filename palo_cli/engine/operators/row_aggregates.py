"""Aggregates that pick, order or look up rows. `aggregates` describes the form of their SQL."""

from collections.abc import Callable, Sequence
from functools import partial

from palo_cli.engine.operators import dates
from palo_cli.engine.operators.aggregates import in_first_family
from palo_cli.engine.operators.operands import Operand, Scope
from palo_cli.engine.operators.ordering import is_open_end, sort_keys
from palo_cli.engine.operators.value_types import DATE_TIME, INT, LONG, TERM, Operator, ValueType
from palo_cli.engine.sql import as_tuple, columns, listed, subquery, union_all
from palo_cli.model.vocabulary import LOGIC, RDFS

_DAY = 86_400_000
_WEEK = 7 * _DAY


def _comparable(x: Operand) -> str:
    return f"CASE WHEN {is_open_end(x)} OR {in_first_family(x)} THEN TRUE END"


_ORDERED = ValueType("values that Less can compare", _comparable)


def _rank(function: str, order: Sequence[str]) -> str:
    return f"{function}() OVER (PARTITION BY m.grp ORDER BY {listed(order)})"


def _rows(scope: Scope, operands: Sequence[Operand], place: str = "0", keep: str = "TRUE") -> str:
    names = listed(columns(len(operands)))
    return f"""SELECT grp, {names}, place FROM (
        SELECT m.grp, {as_tuple(x.id for x in operands)}, {place} AS place, {keep} AS keep
        FROM selection m {scope.joins}) WHERE keep"""


def _extreme(way: str, scope: Scope, operands: Sequence[Operand]) -> str:
    order = [*(f"{key} {way}" for key in sort_keys(operands[0])), operands[0].text]
    return _rows(scope, operands, keep=f"{_rank('row_number', order)} = 1")


def _sorted(way: str, scope: Scope, operands: Sequence[Operand]) -> str:
    order = [f"{key} {way}" for key in sort_keys(operands[-1])]
    return _rows(scope, operands, _rank("dense_rank", order))


def _latest_rows(scope: Scope, operands: Sequence[Operand]) -> str:
    place = _rank("row_number", [f"{LONG.read(operands[-2])} DESC", *(x.text for x in operands)])
    return _rows(scope, operands, place, f"{place} <= {INT.read(operands[-1])}")


def _outermost_times(way: str, scope: Scope, operands: Sequence[Operand]) -> str:
    place = _rank("dense_rank", [f"{LONG.read(operands[-2])} {way}"])
    return _rows(scope, operands, place, f"{place} <= {INT.read(operands[-1])}")


def _latest_values(scope: Scope, operands: Sequence[Operand]) -> str:
    time = LONG.read(operands[-1])
    latest = f"max({time}) OVER (PARTITION BY m.grp, {operands[0].value})"
    return _rows(scope, operands, keep=f"{time} = {latest}")


def _valid(scope: Scope, operands: Sequence[Operand]) -> str:
    terms, names = scope.space.terms, columns(4)
    if 4 not in scope.tuples:
        return f"SELECT grp, {as_tuple(['0::BIGINT'] * 4)}, 0 AS place FROM groups WHERE FALSE"
    limit = LONG.read(operands[2]) if operands[2:] else "NULL::BIGINT"
    pairs = f"""SELECT DISTINCT m.grp, {as_tuple([operands[0].id, operands[1].id, limit])}
        FROM selection m {scope.joins}"""
    found = f"""SELECT grp, {listed(columns(4, "known"))}, 0 AS place,
            rank() OVER (PARTITION BY grp, pair.c0, pair.c1, pair.c2 ORDER BY whole DESC) AS age
        FROM {scope.tuples[4]} known
        JOIN ({pairs}) pair ON {terms.same(columns(2, "known"), columns(2, "pair"))}
        JOIN literals stamp ON stamp.id = known.c3
        WHERE coalesce(whole < pair.c2, whole IS NOT NULL)"""
    return terms.distinct(
        ["grp", *names, "place"], subquery(f"SELECT * FROM ({found}) WHERE age = 1")
    )


def _subclass_pairs(scope: Scope) -> str:
    """Columns `below` and `above`, from triples, quadruples and quintuples that still hold."""
    terms, tuples = scope.space.terms, scope.tuples
    subclass, true, false = terms.ids([RDFS.subClassOf, LOGIC.true, LOGIC.false])
    selects = ["SELECT 0 AS below, 0 AS above WHERE FALSE"]
    selects += [
        f"SELECT c0, c2 FROM {table} WHERE c1 = {subclass}"
        for length, table in tuples.items()
        if length >= 3
    ]
    if 5 in tuples:
        latest = [f"max(CASE WHEN c0 = {polarity} THEN whole END)" for polarity in (true, false)]
        selects.append(
            f"""SELECT c1, c3 FROM {tuples[5]} JOIN literals ON id = c4 WHERE c2 = {subclass}
                GROUP BY c1, c3 HAVING {latest[0]} >= coalesce({latest[1]}, 0)"""
        )
    return union_all(selects)


def _most_specific(scope: Scope, operands: Sequence[Operand]) -> str:
    """Of classes that are subclasses of each other, the first by name is kept."""
    (x,) = operands
    classes = (
        f"SELECT DISTINCT m.grp, {x.id} AS c0, {x.text} AS name FROM selection m {scope.joins}"
    )
    return f"""SELECT * FROM (WITH RECURSIVE classes AS ({classes}),
        steps AS (SELECT DISTINCT c.grp, below, above FROM ({_subclass_pairs(scope)})
            JOIN classes c ON c.c0 = below JOIN classes d ON d.c0 = above AND d.grp = c.grp),
        paths AS (SELECT * FROM steps UNION SELECT p.grp, p.below, s.above
            FROM paths p JOIN steps s ON s.grp = p.grp AND s.below = p.above)
        SELECT grp, c0, 0 AS place FROM classes d WHERE NOT EXISTS (
            SELECT 1 FROM paths up JOIN classes c ON c.grp = up.grp AND c.c0 = up.below
            LEFT JOIN paths down
                ON down.grp = up.grp AND down.below = up.above AND down.above = up.below
            WHERE up.grp = d.grp AND up.above = d.c0 AND (down.grp IS NULL OR c.name < d.name)))"""


def _midnight(now: int) -> int:
    return now - now % _DAY


def _week_start(now: int) -> int:
    """As in HFC, the Monday before the latest Thursday. 1970 began on a Thursday."""
    return now - now % _WEEK - 3 * _DAY


def _events(
    period: Callable[[int], tuple[int, int]], scope: Scope, operands: Sequence[Operand]
) -> str:
    start, end = period(dates.now())
    return _rows(scope, operands, keep=f"{LONG.read(operands[-1])} BETWEEN {start} AND {end}")


def _events_of_last_days(scope: Scope, operands: Sequence[Operand]) -> str:
    end = _midnight(dates.now())
    start = f"{end} - {INT.read(operands[-1])}::BIGINT * {_DAY}"
    return _rows(scope, operands, keep=f"{LONG.read(operands[-2])} BETWEEN {start} AND {end}")


_PERIODS: dict[str, tuple[Callable[[int], tuple[int, int]], str]] = {
    "Today": (lambda now: (_midnight(now), now), "from last midnight to now"),
    "Yesterday": (
        lambda now: (_midnight(now) - _DAY, _midnight(now)),
        "in the 24 hours up to last midnight",
    ),
    "ThisWeek": (lambda now: (_week_start(now), now), "from the week's start to now"),
    "LastWeeks": (
        lambda now: (_week_start(now) - _WEEK, _week_start(now)),
        "in the 7 days up to the week's start",
    ),
    "LastTwoWeeks": (
        lambda now: (_week_start(now) - 2 * _WEEK, _week_start(now)),
        "in the 14 days up to the week's start",
    ),
}
_COUNTED = {"[x...]": TERM, "t": LONG, "n": INT}

ROW_AGGREGATES = (
    *(
        Operator(prefix + name, {"x": kind}, partial(_extreme, way), summary)
        for prefix, kind in (("L", LONG), ("DT", DATE_TIME), ("", _ORDERED))
        for name, way, summary in (("Min", "ASC", "the least"), ("Max", "DESC", "the greatest"))
    ),
    Operator("Identity", {"x...": TERM}, _rows, "the rows as they are"),
    Operator(
        "Sort",
        {"[x...]": TERM, "key": _ORDERED},
        partial(_sorted, "ASC"),
        "the rows, by rising key",
    ),
    Operator(
        "SortR",
        {"[x...]": TERM, "key": _ORDERED},
        partial(_sorted, "DESC"),
        "the rows, by falling key",
    ),
    Operator("LGetLatest", _COUNTED, _latest_rows, "the n rows with the greatest t, newest first"),
    Operator(
        "LGetLatest2",
        _COUNTED,
        partial(_outermost_times, "DESC"),
        "the rows with one of the n greatest values of t, newest first",
    ),
    Operator(
        "LGetFirst2",
        _COUNTED,
        partial(_outermost_times, "ASC"),
        "the rows with one of the n least values of t, oldest first",
    ),
    Operator(
        "LGetLatestValues",
        {"key": TERM, "[x...]": TERM, "t": LONG},
        _latest_values,
        "for each key, the rows with its greatest t",
    ),
    Operator(
        "LGetValid",
        {"s": TERM, "p": TERM, "[t]": LONG},
        _valid,
        "for each s and p, the latest quadruples `s p o time`; with t, the latest before t",
        width=4,
    ),
    Operator(
        "RemoveSupers",
        {"class": TERM},
        _most_specific,
        "the classes that have no subclass among the others",
    ),
    Operator(
        "GetEventsLastNDays",
        _COUNTED,
        _events_of_last_days,
        "the rows with t in the n days up to last midnight",
    ),
    *(
        Operator(
            f"GetEvents{name}",
            {"[x...]": TERM, "t": LONG},
            partial(_events, period),
            f"the rows with t {summary}",
        )
        for name, (period, summary) in _PERIODS.items()
    ),
)
