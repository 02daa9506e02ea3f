"""The input as a command sees it: which encodings are read as quintuples, and which stay."""

from collections.abc import Collection, Iterable

from palo_cli.engine.plans import Pattern, Variable
from palo_cli.engine.sql import id_list, subquery
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.registry import STORE
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.codecs.statement_nodes import files_that_share_nodes, has_timed_nodes
from palo_cli.temporal.decoding import ENCODINGS, NODE_ENCODINGS, Decoded, as_one_file, decode
from palo_cli.temporal.holding import snapshot, spans_of
from palo_cli.temporal.quintuples import events, has_quintuples, stamped, with_triples_stamped


def working_tuples(
    dataset: Dataset, keep: Collection[str] = (), *, unslice: bool = False
) -> TupleSet:
    """What the files state, with each encoding of time but those to `keep` read as quintuples.

    Time slices are ordinary OWL with axioms of their own, so they stay as they are written
    unless other timed statements stand beside them, or `unslice` is set.
    Beside quintuples, a file that has only triples left is true from time 0.
    """
    space = dataset.space
    if all(source.format is STORE for source in dataset.sources):
        return dataset.stated
    decoded = decode(space, dataset.stated, [*keep, "fluents"])
    is_timed = bool(decoded.found) or decoded.has_quintuples
    if "nary" in keep and "reified" not in keep and (is_timed or _shares_nodes(dataset)):
        # A query for N-ary nodes gets them anew from the quintuples, for all statements alike.
        return working_tuples(dataset, set(keep) - {"nary"}, unslice=unslice)
    if (is_timed or unslice) and "fluents" not in keep:
        sliced = decode(space, decoded.rest, only="fluents")
        decoded = Decoded(space, {**decoded.decodings, **sliced.decodings}, sliced.rest)
    timed, rest = decoded.quintuples(), decoded.others
    if 3 not in rest or not (timed or is_timed):
        return union(timed, rest) if timed else rest
    longer = [f"SELECT DISTINCT source FROM {rest[length]}" for length in rest if length > 3]
    mixed = id_list(number for select in longer for (number,) in space.db.rows(select))
    plain = stamped(space, subquery(f"SELECT * FROM {rest[3]} WHERE source NOT IN {mixed}"), 0)
    beside = subquery(f"SELECT * FROM {rest[3]} WHERE source IN {mixed}")
    return union(timed, {**rest, 3: beside}, {5: plain})


def _shares_nodes(dataset: Dataset) -> bool:
    """Whether two files give one name to different statement nodes."""
    space, tuples = dataset.space, dataset.stated
    return has_timed_nodes(space, tuples) and bool(files_that_share_nodes(space, tuples))


def state_at(space: Workspace, tuples: TupleSet, at: int | None) -> TupleSet:
    """The triples that hold at a time, or in the latest state, and the untimed longer tuples."""
    if 4 in tuples or (5 in tuples and not has_quintuples(space, tuples)):
        # Rules may have needed quadruples and intervals as they are written.
        decoded = decode(space, as_one_file(tuples), [*NODE_ENCODINGS, "fluents"])
        tuples = union(decoded.quintuples(), decoded.rest)
    if not has_quintuples(space, tuples):
        return tuples
    timed = dict(with_triples_stamped(space, tuples))
    holding = snapshot(spans_of(space, events(space, timed.pop(5))), at)
    return {**timed, 3: holding}


def keep_for(dataset: Dataset, patterns: Iterable[Pattern]) -> Collection[str]:
    """The encodings to leave as written for HFC's patterns, which match tuples of their length."""
    patterns = list(patterns)
    firsts = [pattern[0] for pattern in patterns if len(pattern) == 5]
    if not firsts:
        return ENCODINGS if patterns else ()
    polarities = [not isinstance(first, Variable) and first in LOGIC for first in firsts]
    reads_quadruples = any(len(pattern) == 4 for pattern in patterns)
    kept = {
        "intervals": not all(polarities),
        "quadruples": reads_quadruples or not any(polarities) or _mixes_lengths(dataset),
    }
    return [name for name, is_kept in kept.items() if is_kept]


def _mixes_lengths(dataset: Dataset) -> bool:
    """Whether one file has tuples of four terms and of five."""
    if not dataset.stated.keys() >= {4, 5}:
        return False
    sources = " INTERSECT ".join(f"SELECT source FROM {dataset.stated[n]}" for n in (4, 5))
    return bool(dataset.space.db.rows(sources))
