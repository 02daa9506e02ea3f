"""Turns INSERT, UPDATE and DELETE into new timed statements. Nothing is overwritten."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lark import Token

from palo_cli.engine.literal_values import literal_values
from palo_cli.engine.spans import same_triple
from palo_cli.engine.sql import Relation, as_tuple, columns, subquery, union_all
from palo_cli.languages.toql import references
from palo_cli.languages.toql.blocks import Block, Compilation
from palo_cli.languages.toql.conditions import add_direct_conditions, add_inner_conditions
from palo_cli.languages.toql.knowledge import Knowledge
from palo_cli.languages.toql.names import is_qualified
from palo_cli.languages.toql.projection import tested_use
from palo_cli.languages.toql.queries import compile_query
from palo_cli.languages.toql.references import Reference, resolve
from palo_cli.languages.toql.syntax import (
    AllOf,
    Change,
    Constant,
    Delete,
    Insert,
    Operand,
    Path,
    Update,
)
from palo_cli.languages.toql.values import DATE_TYPES
from palo_cli.model.errors import PaloError
from palo_cli.model.graphs import edges_of
from palo_cli.model.term_syntax import parse_term
from palo_cli.model.terms import (
    LANG_STRING,
    XSD_STRING,
    Row,
    Term,
    before_local_name,
    iri,
    literal,
    local_name,
)
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import INTEGER_TYPES, LOGIC, NUMBER_TYPES, RDF, XSD
from palo_cli.model.wording import counted
from palo_cli.temporal.event_calculus import Period, covering
from palo_cli.temporal.quintuples import quintuples_of

_STATED = "s AS c0, p AS c1, o AS c2"


class _Edits(NamedTuple):
    """Selects of triples."""

    entered: Sequence[str] = ()
    invalidated: Sequence[str] = ()


def quintuples_for(knowledge: Knowledge, change: Change, time: int) -> Relation:
    space, block = knowledge.space, Block(Compilation(knowledge))
    if isinstance(change, Insert):
        edits = _Edits([f"FROM {space.encode(_inserted(block, change))[3]}"])
    else:
        block.declare(change.sources)
        add_direct_conditions(block, change.where)
        if isinstance(change, Update):
            edits = _update(block, change, time)
        else:
            edits = _delete(block, change, time)
    true, false = space.terms.ids([LOGIC.true, LOGIC.false])
    selects = [
        f"""SELECT {polarity}::BIGINT AS polarity, c0, c1, c2, {time}::BIGINT AS instant
            FROM ({rows})"""
        for polarity, group in zip((true, false), edits, strict=True)
        for rows in group
    ]
    events = space.db.create("events", f"SELECT DISTINCT * FROM ({union_all(selects)})")
    _refuse_contradictions(knowledge, events, time)
    return quintuples_of(space, events)


def _inserted(block: Block, insert: Insert) -> Iterator[Row]:
    block.declare([insert.source])
    knowledge, [member] = block.knowledge, block.members.values()
    properties = [resolve(block, Path((name,))).property for name in insert.names]
    if properties.count(None) != 1:
        hint = f"write INSERT INTO {insert.source.name} ({member.alias}, …)"
        message = f"expected one column {member.alias}, for the individual's name"
        raise block.names.error(insert.names[0], message, hint)
    for row in insert.rows:
        if len(row) != len(properties):
            token = row[0].names[0] if isinstance(row[0], Path) else row[0].token
            message = f"expected {counted(len(properties), 'value')}, found {len(row)}"
            raise block.names.error(token, message)
        subject = new_individual(knowledge, row[properties.index(None)], member.kind)
        yield subject, RDF.type, member.kind
        for name, operand in zip(properties, row, strict=True):
            if name:
                yield subject, name, new_value(knowledge, operand, name)


def _update(block: Block, update: Update, time: int) -> _Edits:
    """The values that are set take the place of all others of their subject and property."""
    knowledge, terms = block.knowledge, block.compilation.space.terms
    assignments = [_assignment(block, path, operand) for path, operand in update.assignments]
    matches = _matches(block, update.where, [sql for _, *pair in assignments for sql in pair])
    by_property = edges_of(
        (name, f"SELECT c{2 * at} AS c0, c{2 * at + 1} AS c1 FROM {matches}")
        for at, (name, _, _) in enumerate(assignments)
    )
    entered, invalidated = [], []
    for name, selects in by_property.items():
        pairs = f"({union_all(selects)})"
        entered.append(f"SELECT c0, {terms.id(name)}::BIGINT AS c1, c1 AS c2 FROM {pairs}")
        invalidated.append(
            f"""SELECT {_STATED} FROM {_holding(knowledge.history(name), time)} a
                SEMI JOIN {pairs} owners ON a.c0 = owners.c0
                ANTI JOIN {pairs} b ON {terms.same(columns(2, "a"), columns(2, "b"))}"""
        )
    return _Edits(entered, invalidated)


def _assignment(block: Block, path: Path, operand: Operand) -> tuple[Term, str, str]:
    """The property, and SQL for the subject and the new value."""
    target = resolve(block, path)
    if not target.property:
        raise block.names.error(target.token, f"expected a property, found {target.token}")
    if isinstance(operand, Path) and references.is_reference(block, operand):
        value = references.value_of(block, resolve(block, operand)).sql
    else:
        term = new_value(block.knowledge, operand, target.property)
        value = f"{block.compilation.space.terms.id(term)}::BIGINT"
    return target.property, target.member.value.sql, value


def _delete(block: Block, delete: Delete, time: int) -> _Edits:
    """A property loses the values that the conditions speak of, or else all of them."""
    knowledge, terms = block.knowledge, block.compilation.space.terms
    first = Reference(next(iter(block.members.values())), None, delete.sources[0].name)
    targets = [resolve(block, path) for path in delete.paths] or [first]
    uses = [tested_use(block, target, delete.where) for target in targets]
    values = [
        sql
        for target, use in zip(targets, uses, strict=True)
        for sql in (target.member.value.sql, use.value.sql if use else "NULL")
    ]
    matches = _matches(block, delete.where, values)
    invalidated = []
    for at, (target, use) in enumerate(zip(targets, uses, strict=True)):
        subjects = f"(SELECT c{2 * at} FROM {matches})"
        if not target.property:
            holding = _holding(knowledge.facts, time)
            invalidated.append(f"FROM {holding} WHERE c0 IN {subjects} OR c2 IN {subjects}")
            continue
        width = 2 if use else 1
        same = terms.same(columns(width, "a"), [f"b.c{2 * at + n}" for n in range(width)])
        holding = _holding(knowledge.history(target.property), time)
        invalidated.append(f"SELECT {_STATED} FROM {holding} a SEMI JOIN {matches} b ON {same}")
    return _Edits(invalidated=invalidated)


def _matches(block: Block, where: AllOf, values: Sequence[str]) -> str:
    add_inner_conditions(block, where, compile_query)
    return block.compilation.run(block.select([f"DISTINCT {as_tuple(values)}"]))


def _holding(history: Relation, time: int) -> str:
    return covering(history, Period(time, time))


def _refuse_contradictions(knowledge: Knowledge, events: Relation, time: int) -> None:
    """A `true` and a `false` at one instant would leave the statement holding, as an error."""
    space = knowledge.space
    is_entry = f"a.polarity = {space.terms.id(LOGIC.true)}"
    clashing = subquery(f"""FROM {events} a SEMI JOIN {knowledge.facts} b
        ON {same_triple(space)}
        AND {time} = CASE WHEN {is_entry} THEN nullif(ends, {FOREVER}) + 1 ELSE entered END""")
    for row in space.decode({3: clashing}):
        message = f"{knowledge.names.short.row(row)} already changes at {time}"
        raise PaloError(message, help="make this change at a later time")


def new_individual(knowledge: Knowledge, operand: Operand, kind: Term) -> Term:
    """A name that is not known yet goes into the namespace of its class."""
    token, name = _name_of(knowledge, operand)
    if known := knowledge.names.individual(token, None if is_qualified(token) else name):
        return known
    if not name.replace("-", "_").isidentifier():
        raise knowledge.names.error(token, f"expected a name or an <IRI>, found {token}")
    return iri(before_local_name(kind) + name)


def new_value(knowledge: Knowledge, operand: Operand, name: Term) -> Term:
    is_link = knowledge.schema.takes_individuals(name)
    if isinstance(operand, Constant) and not (is_link and operand.token.type == "QUOTED"):
        if is_link:
            message = f"expected an individual for {local_name(name)}, found {operand.token}"
            raise knowledge.names.error(operand.token, message)
        return _typed(knowledge, operand, name)
    token, text = _name_of(knowledge, operand)
    if knowledge.schema.takes_literals(name):
        message = f"expected a constant for {local_name(name)}, found {token}"
        raise knowledge.names.error(token, message, "put a text in quotes")
    if known := knowledge.names.individual(token, None if is_qualified(token) else text):
        return known
    hint = "INSERT it first, or write it as <prefix:name>"
    raise knowledge.names.error(token, f"there is no individual {text}", hint)


def _name_of(knowledge: Knowledge, operand: Operand) -> tuple[Token, str]:
    if isinstance(operand, Constant):
        return operand.token, operand.text
    first, *others = operand.names
    if others:
        raise knowledge.names.error(others[0], "expected a constant or an individual")
    return first, str(first)


def _typed(knowledge: Knowledge, constant: Constant, name: Term) -> Term:
    token, text = constant.token, constant.text
    if token.type == "MEASUREMENT":
        return knowledge.names.term(token)
    text = text.lower() if token.type == "TRUTH" else text
    text = text.replace(" ", "T") if token.type == "DATE" else text
    datatype = _expected_datatype(knowledge, constant, name)
    if not datatype and token.type == "DATE":
        return literal(text, XSD.dateTime if "T" in text else XSD.date)
    if not datatype:
        return literal(text) if token.type == "QUOTED" else parse_term(text, {"": str(XSD)})
    if not _is_well_formed(knowledge, text, datatype):
        expected = f"{knowledge.names.short(datatype)} for {local_name(name)}"
        raise knowledge.names.error(token, f"expected a value of {expected}, found {token}")
    return literal(text, datatype)


def _expected_datatype(knowledge: Knowledge, constant: Constant, name: Term) -> Term | None:
    """The property's range, or else the one datatype that its values have."""
    space, declared = knowledge.space, knowledge.schema.narrowest_range(name)
    if declared and (declared in XSD or declared in space.units):
        return declared
    in_use = knowledge.datatypes(f"SELECT c1 FROM {knowledge.history(name)}")
    if units := [datatype for datatype in in_use if datatype in space.units]:
        hint = f'write "{constant.text}"^^{knowledge.names.short(units[0])}, or another unit'
        raise knowledge.names.error(constant.token, f"{local_name(name)} needs a unit", hint)
    only = in_use[0] if len(in_use) == 1 and LANG_STRING not in in_use else None
    return only if only and _is_well_formed(knowledge, constant.text, only) else None


def _is_well_formed(knowledge: Knowledge, text: str, datatype: Term) -> bool:
    if datatype == XSD.boolean:
        return text in ("true", "false", "1", "0")
    if datatype in DATE_TYPES and ("T" in text) == (datatype == XSD.date):
        return False
    is_number = datatype in NUMBER_TYPES or datatype in knowledge.space.units
    if datatype == XSD_STRING or not (is_number or datatype in DATE_TYPES):
        return True
    column = "whole" if datatype in INTEGER_TYPES else "number" if is_number else "moment"
    read = f"SELECT {column} IS NOT NULL FROM ({literal_values(subquery('SELECT ? AS text'))})"
    return bool(knowledge.space.db.value(read, [literal(text, datatype)]))
