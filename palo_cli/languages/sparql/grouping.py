"""GROUP BY and the aggregates."""

from dataclasses import replace

from palo_cli.engine.operators.xpath.aggregates import AGGREGATES, Groups, count
from palo_cli.engine.operators.xpath.values import Program
from palo_cli.engine.plans import Variable
from palo_cli.engine.solutions import Solutions, column
from palo_cli.engine.sql import Relation, listed, subquery
from palo_cli.languages.sparql.algebra import Group, in_scope
from palo_cli.languages.sparql.expressions import Evaluator, Tester
from palo_cli.languages.sparql.matching import Context


def grouped(
    evaluator: Evaluator, rows: Solutions, group: Group, context: Context, exists: Tester
) -> Solutions:
    """A solution for each group, within each of the context's rows."""
    combiner, fresh = evaluator.combiner, evaluator.fresh
    arguments: dict[Variable, list[Variable]] = {}
    for name, call in group.aggregates:
        if call.argument is None:
            arguments[name] = [x for x in in_scope(group.pattern) if x in rows.variables]
        elif isinstance(call.argument, Variable) and call.argument in rows.variables:
            arguments[name] = [call.argument]
        else:
            arguments[name] = [fresh()]
            rows = evaluator.extended(rows, arguments[name][0], call.argument, exists)
    keys = [each for each in (*context.keys, *group.keys) if each in rows.variables]
    compared = [x for name, call in group.aggregates if call.is_distinct for x in arguments[name]]
    rows = combiner.with_ids(rows, [*keys, *compared]).extended(is_real := fresh(), "1::BIGINT")
    if not group.keys:
        # A row that counts for nothing gives an answer even where nothing matched.
        rows = combiner.union([rows, context.given.keeping(context.keys)])
    by = [combiner.key(column(each)) for each in keys]
    reading = Program(evaluator.space.units)
    order = [column(each) for each in rows.variables if each.name.startswith(" rank")]
    groups, results, read = Groups(Program(reading.units), order), {}, []
    for name, call in group.aggregates:
        counted = f"{column(is_real)} IS NOT NULL"
        names = list(map(column, arguments[name]))
        if call.is_distinct and call.name == "COUNT" and call.argument:
            value = count(groups, f"DISTINCT {combiner.key(names[0])}", counted)
        else:
            if call.is_distinct:
                alike = listed([*by, *map(combiner.key, names), column(is_real)])
                window = (
                    f"PARTITION BY {alike} ORDER BY {listed([*order, *names, column(is_real)])}"
                )
                counted += f" AND {reading.let(f'row_number() OVER ({window})')} = 1"
            if call.name == "COUNT":
                value = count(groups, names[0] if call.argument else "*", counted)
            else:
                read += arguments[name]
                argument = evaluator.value(reading, arguments[name][0])
                value = AGGREGATES[call.name](groups, argument, counted, call.separator)
        results[name] = value.text
        evaluator.note(name, value.kinds)

    def select(source: Relation) -> str:
        summaries = [f"min({column(each)}) AS {column(each)}" for each in keys]
        summaries += [f"{sql} AS {name}" for sql, name in groups.summaries.items()]
        clause = f"GROUP BY {listed(by)}" if by else ""
        summed = subquery(f"""SELECT {listed([*summaries, "count(*) AS size"])}
            FROM {reading.around(source, groups.summaries)} {clause}""")
        outputs = [*map(column, keys), *(f"{sql} AS {column(x)}" for x, sql in results.items())]
        finished = groups.program.around(summed, results.values())
        return f"SELECT {listed([*outputs, 'size'])} FROM {finished} WHERE size > 0"

    table = evaluator.space.evaluated(combiner.spelled(rows, read), select, by)
    made = Solutions(table, (*keys, *results), texts=frozenset(results))
    return replace(made, optional=rows.optional.intersection(keys) | made.texts)
