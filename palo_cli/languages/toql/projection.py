"""Compiles the columns of a SELECT."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from palo_cli.engine.sql import subquery
from palo_cli.languages.toql import references
from palo_cli.languages.toql.blocks import Block, Member, Use, Value
from palo_cli.languages.toql.conditions import paths_in_alternatives
from palo_cli.languages.toql.references import Reference, new_use, resolve, uses_of
from palo_cli.languages.toql.syntax import AllOf, Column, EveryColumn, Select
from palo_cli.model.terms import local_name
from palo_cli.model.time import FOREVER
from palo_cli.temporal.quintuples import with_stamps


class Output(NamedTuple):
    name: str
    value: Value
    owner: str | None = None
    """What tells it from another column of the same name."""


def project(block: Block, select: Select) -> list[Output]:
    outputs = [
        output
        for column in select.columns
        for output in (
            _column(block, column, select.where)
            if isinstance(column, Column)
            else _every_column(block, column)
        )
    ]
    return list(_named_apart(outputs))


def tested_use(block: Block, reference: Reference, where: AllOf) -> Use | None:
    """The value of a property that the conditions speak of, even if only within an OR."""
    if use := _bound_use(block, reference):
        return use
    tested = (resolve(block, path) for path in paths_in_alternatives(where))
    periods = {
        each.period
        for each in tested
        if each.member is reference.member and each.property == reference.property
    }
    if not reference.property or not periods:
        return None
    if not reference.period and len(periods) == 1:
        reference = replace(reference, period=periods.pop())
    return _bound_use(block, reference) or new_use(block, reference, is_selected=True)


def _column(block: Block, column: Column, where: AllOf) -> list[Output]:
    reference = resolve(block, column.path, may_want_time=True)
    member, alias = reference.member, column.alias and str(column.alias)
    if reference.wants_time and reference.property and not references.is_fluent(block, reference):
        raise references.timeless(block, reference)
    if not reference.property:
        if not reference.wants_time:
            references.warn_of_needless_at(block, column.path, reference)
            return [Output(alias or member.alias, member.value)]
        return _times(block, alias or member.alias, None, *_span_of(block, member, column))
    references.warn_of_needless_at(block, column.path, reference)
    use = tested_use(block, reference, where) or new_use(block, reference, is_selected=True)
    name, owner = (alias, None) if alias else (local_name(reference.property), member.alias)
    if reference.wants_time:
        return _times(block, name, owner, use.begins, use.ends)
    return [Output(name, use.value, owner)]


def _bound_use(block: Block, reference: Reference) -> Use | None:
    """A column without an AT of its own shows the value that the conditions speak of."""
    uses = uses_of(block, reference)
    tested = [use for use in uses if not use.is_selected and not reference.period]
    return next((use for use in uses if use.period == reference.period), next(iter(tested), None))


def _span_of(block: Block, member: Member, column: Column) -> tuple[Value, Value]:
    """That of the first fluent of the member in the conditions, or else of each that it has."""
    is_fluent, at = block.knowledge.schema.is_fluent, column.path.at
    for use in block.uses:
        is_involved = use.member is member or use.value.sql == member.value.sql
        if is_involved and is_fluent(use.property) and not at:
            return use.begins, use.ends
    _, begins, ends = block.join(block.knowledge.times(), [member.value, None, None])
    if at:
        block.conditions.append(f"{begins.sql} <= {at.period.first}")
        block.conditions.append(f"{at.period.last} <= {ends.sql}")
    return begins, ends


def _times(block: Block, name: str, owner: str | None, begins: Value, ends: Value) -> list[Output]:
    """An open end has no value."""
    outputs = []
    for suffix, instants in (("startValue", begins), ("endValue", ends)):
        known = subquery(f"""SELECT DISTINCT instant AS c0, instant AS c1
            FROM ({instants.origins[0]}) times(instant) WHERE instant < {FOREVER}""")
        stamps = with_stamps(block.compilation.space, known, ["c1"])
        outputs.append(Output(f"{name}_{suffix}", block.optional(stamps, instants), owner))
    return outputs


def _every_column(block: Block, column: EveryColumn) -> Iterator[Output]:
    """The datatype properties, with no value where one is missing. A class with none is shown."""
    members = list(block.members.values())
    if column.owner:
        if not (owner := references.member_named(block, column.owner)):
            raise references.not_in_from(block, column.owner)
        members = [owner]
    knowledge, schema = block.knowledge, block.knowledge.schema
    shown = [
        (member, name)
        for member in members
        for name in knowledge.properties_of(member.kind)
        if schema.takes_literals(name)
    ]
    for member, name in shown:
        period = column.at.period if column.at and schema.is_fluent(name) else None
        use = _bound_use(block, Reference(member, name, column.token, period))
        value = use.value if use else block.optional(knowledge.values(name, period), member.value)
        yield Output(local_name(name), value, member.alias)
    if not shown:
        yield from (Output(member.alias, member.value) for member in members)


def _named_apart(outputs: Sequence[Output]) -> Iterator[Output]:
    owners = Counter(name for name, _ in {(each.name, each.owner) for each in outputs})
    taken = set()
    for output in outputs:
        is_shared = output.owner and owners[output.name] > 1
        stem = name = f"{output.owner}_{output.name}" if is_shared else output.name
        number = 1
        while name in taken:
            number += 1
            name = f"{stem}_{number}"
        taken.add(name)
        yield output._replace(name=name)
