"""The constraints that a term meets or fails by itself, whatever the graph says of it."""

import re
from math import inf

from palo_cli.engine.operators.xpath.comparison import compared
from palo_cli.engine.operators.xpath.moments import moment
from palo_cli.engine.operators.xpath.strings import STRING_FUNCTIONS
from palo_cli.engine.operators.xpath.values import Kind, Program, Value, kind_of
from palo_cli.engine.sql import Relation, all_of, subquery, user_text
from palo_cli.engine.workspace import Workspace
from palo_cli.model.lexical_forms import FORMS, MEASUREMENT, Form, fits
from palo_cli.model.terms import Term, unescape
from palo_cli.model.vocabulary import XSD
from palo_cli.shapes.model import Constraint
from palo_cli.shapes.vocabulary import NODE_KINDS, RANGES

TERM_TESTS = ("datatype", "nodeKind", *RANGES, "minLength", "maxLength", "pattern", "languageIn")

_IS_KIND = {
    "an IRI": "starts_with(text, '<') AND NOT starts_with(text, '<<')",
    "a blank node": "starts_with(text, '_')",
    "a literal": """starts_with(text, '"')""",
}
_LANGUAGE_MATCHES = next(each for each in STRING_FUNCTIONS if each.name == "LANGMATCHES")
_WIDEST_ZONE = 14 * 3600


def failing_terms(space: Workspace, constraint: Constraint, values: Relation) -> Relation:
    """Those of the values that fail, in a column `value`."""
    if constraint.kind == "datatype":
        return _not_of_datatype(space, constraint.value, values)
    program = Program(space.units)
    test = _test(program, program.term("text"), constraint)
    texts = subquery(f"SELECT id, text FROM terms SEMI JOIN {values} ON id = value")
    # Under a WHERE, DuckDB would work out each step again for each of its uses.
    failed = f"unnest(CASE WHEN ({test}) IS NOT TRUE THEN [id] END)"
    return space.db.create(
        "failed", f"SELECT {failed} AS value FROM {program.around(texts, [test])}"
    )


def unordered_pairs(space: Workspace, pairs: Relation, symbol: str) -> Relation:
    """The `value` and `other` that are not in this order, with the text of the other."""
    texts = subquery(f"""SELECT value, other, x.text AS own_text, y.text AS other_text
        FROM (SELECT DISTINCT value, other FROM {pairs})
        JOIN terms x ON x.id = value JOIN terms y ON y.id = other""")
    program, kinds = Program(space.units), Kind.NAME
    for datatype in space.terms.datatypes():
        kinds |= kind_of(datatype)
    test = _ordered(symbol, program.term("own_text", kinds), program.term("other_text", kinds))
    select = (
        f"SELECT value, other, other_text, {test} AS holds FROM {program.around(texts, [test])}"
    )
    return subquery(f"FROM {space.db.create('compared', select)} WHERE holds IS NOT TRUE")


def _test(program: Program, term: Value, constraint: Constraint) -> str:
    text = f"coalesce({term.lexical}, {term.address})"
    match constraint.kind:
        case "nodeKind":
            return " OR ".join(_IS_KIND[each] for each in NODE_KINDS[constraint.value])
        case "minLength":
            return f"length({text}) >= {constraint.number}"
        case "maxLength":
            return f"length({text}) <= {constraint.number}"
        case "pattern":
            return f"regexp_matches({text}, {user_text(constraint.pattern)})"
        case "languageIn":
            tag, ranges = program.typed(term.language), map(program.constant, constraint.terms)
            tests = (_LANGUAGE_MATCHES.write(program, tag, each).boolean for each in ranges)
            return f"{term.language} <> '' AND ({' OR '.join(tests) or 'FALSE'})"
    symbol, bound = RANGES[constraint.kind], program.constant(constraint.value)
    operands = (bound, term) if ">" in symbol else (term, bound)
    return _ordered(symbol.replace(">", "<"), *operands)


def _ordered(symbol: str, a: Value, b: Value) -> str:
    """A time without a zone could be in any, so it has no order with a zoned one that is near."""
    test = compared(symbol, a, b)
    if Kind.MOMENT not in a.kinds & b.kinds:
        return test
    x, y = moment(a), moment(b)
    is_open = f"""({x.zone} = '') <> ({y.zone} = '')
        AND abs({x.instant} - {y.instant}) <= {_WIDEST_ZONE}"""
    return f"{test} AND ({is_open}) IS NOT TRUE"


def _not_of_datatype(space: Workspace, datatype: Term, values: Relation) -> Relation:
    """SQL passes the texts that are plainly well-formed, and Python decides on the rest."""
    db = space.db
    form = FORMS.get(datatype) or (MEASUREMENT if datatype in space.units else None)
    typed = f"""(SELECT id, written, whole FROM literals SEMI JOIN {values} ON id = value
        WHERE datatype = {user_text(datatype)})"""
    failed = f"SELECT value FROM {values} ANTI JOIN {typed} ON id = value"
    if form:
        doubtful = f"SELECT id, written FROM {typed} WHERE ({_plainly(form, datatype)}) IS NOT TRUE"
        if bad := [[str(id)] for id, text in db.rows(doubtful) if not fits(unescape(text), form)]:
            failed += f" UNION ALL FROM {db.create_from_rows('ill_formed', {'id': 'BIGINT'}, bad)}"
    return db.create("failed", failed)


def _plainly(form: Form, datatype: Term) -> str:
    if datatype in (XSD.string, XSD.anyURI):
        return r"NOT contains(written, '\u')"
    if re.search(r"\(\?[=!<]", form.pattern):
        return "FALSE"
    tests = [
        r"NOT contains(written, '\')",
        f"regexp_full_match(written, {user_text(form.pattern)})",
    ]
    tests += [f"whole >= {form.least}"] * (form.least > -inf)
    tests += [f"whole <= {form.most}"] * (form.most < inf)
    if "<day>" in form.pattern:
        tests.append("NOT regexp_matches(written, '02-(29|30)|(0[2469]|11)-31')")
    return all_of(tests)
