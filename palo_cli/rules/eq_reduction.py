"""HFC's equivalence-class reduction: one name takes the place of all that are equal to it."""

from collections.abc import Sequence

from palo_cli.engine.sql import Relation, all_of, listed, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, spelled
from palo_cli.model.graphs import connected_components
from palo_cli.model.terms import Term, is_iri
from palo_cli.model.time import FOREVER
from palo_cli.model.vocabulary import OWL, is_reserved
from palo_cli.rules.profiles.catalogue import Profile
from palo_cli.temporal.decoding import as_one_file, decode
from palo_cli.temporal.holding import snapshot, spans_of, timeline
from palo_cli.temporal.quintuples import events, has_quintuples
from palo_cli.temporal.rewriting import replace_terms

EQUIVALENCES = (OWL.sameAs, OWL.equivalentClass, OWL.equivalentProperty)


def merge_classes(space: Workspace, tuples: TupleSet, profile: Profile) -> bool:
    """Take the tuples' equivalences into `space.equivalences`, and say whether any was new."""
    predicates = listed(space.terms.ids(EQUIVALENCES))
    asserted = _asserted(space, tuples, predicates)
    return _merge(
        space, asserted, predicates, only_names=profile.is_built_in and bool(profile.rules)
    )


def merge_lasting_classes(space: Workspace, tuples: TupleSet, links: Sequence[Term]) -> None:
    """As `merge_classes`, but only for names that are equal at all times."""
    predicates = listed(space.terms.ids([*links, OWL.onProperty]))
    decoded = decode(space, as_one_file(tuples), keep=["fluents"])
    relevant = subquery(f"SELECT * FROM {decoded.statements} WHERE p IN ({predicates})")
    spans = spans_of(space, timeline(space, relevant, has_intervals=decoded.has_intervals))
    is_restriction = f"c1 = {space.terms.id(OWL.onProperty)}"
    lasting = subquery(
        f"SELECT * FROM {spans} WHERE begins = 0 AND ends = {FOREVER} OR {is_restriction}"
    )
    _merge(space, [lasting], listed(space.terms.ids(links)), only_names=True)


def _merge(
    space: Workspace, asserted: list[Relation], predicates: str, *, only_names: bool
) -> bool:
    """With `only_names`, literals and class expressions stay apart, or their parts would mix."""
    tests = [f"c1 IN ({predicates})", "c0 <> c2"]
    if only_names and asserted:
        on_property, same_as = space.terms.ids([OWL.onProperty, OWL.sameAs])
        restrictions = union_all(
            f"SELECT c0 FROM {each} WHERE c1 = {on_property}" for each in asserted
        )
        tests += [
            f"{end} NOT IN ({restrictions} UNION ALL SELECT id FROM literals)"
            for end in ("c0", "c2")
        ]
        blanks = "(SELECT id FROM terms WHERE starts_with(text, '_'))"
        tests.append(f"c1 = {same_as} OR c0 NOT IN {blanks} AND c2 NOT IN {blanks}")
    selects = [f"SELECT c0, c2 FROM {triples} WHERE {all_of(tests)}" for triples in asserted]
    if not selects or not space.db.has_rows(subquery(union_all(selects))):
        return False
    if space.equivalences:
        selects.append(f"SELECT member, representative FROM {space.equivalences}")
    links = subquery(f"SELECT *, c0 AS one, c2 AS other FROM ({union_all(selects)})")
    rows = space.db.rows(spelled(links, ["c0", "c2"], keep=["one", "other"]))
    texts = {id: text for a, b, one, other in rows for id, text in ((one, a), (other, b))}
    chosen = [
        (str(member), str(representative))
        for members in connected_components((one, other) for _, _, one, other in rows)
        for representative in [min(members, key=lambda id: _precedence(texts[id]))]
        for member in members
    ]
    types = dict.fromkeys(("member", "representative"), "BIGINT")
    space.equivalences = space.db.create_from_rows("equivalences", types, chosen)
    return True


def reduced(space: Workspace, tuples: TupleSet, *, as_hfc: bool = False) -> TupleSet:
    """The tuples with each term's representative in its place. HFC pays no heed to time."""
    if not space.equivalences:
        return tuples
    names = subquery(f"SELECT member AS old, representative AS new FROM {space.equivalences}")
    return replace_terms(space, tuples, names, keep_history=not as_hfc)


def _asserted(space: Workspace, tuples: TupleSet, predicates: str) -> list[Relation]:
    """The triple inside each tuple. Of quintuples, only those that hold in the latest state."""
    positions = space.configuration.triple_positions
    tables = []
    for length, table in tuples.items():
        at = positions if positions and max(positions) < length else (0, 1, 2)
        if length == 5 and has_quintuples(space, tuples):
            about = subquery(f"SELECT * FROM {table} WHERE c2 IN ({predicates})")
            tables.append(snapshot(spans_of(space, events(space, about)), None))
        elif length >= 3:
            triple = listed(f"c{index} AS c{place}" for place, index in enumerate(at))
            tables.append(subquery(f"SELECT {triple} FROM {table}"))
    return tables


def _precedence(term: Term) -> tuple[bool, bool, Term]:
    """The standard vocabulary keeps its names, since rules and palo itself look for them."""
    return not is_reserved(term), not is_iri(term), term
