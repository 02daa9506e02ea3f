"""Detects the encodings of time and reads them as statements, for every command."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import compress

from palo_cli.engine.sql import Relation, as_tuple, columns, id_list, listed, subquery, union_all
from palo_cli.engine.workspace import TupleSet, Workspace, union
from palo_cli.model.errors import TupleError
from palo_cli.model.graphs import edges_of
from palo_cli.model.prefixes import Shortener
from palo_cli.model.time import timestamp
from palo_cli.model.vocabulary import LOGIC
from palo_cli.temporal.codecs.columns import decode_intervals, decode_quadruples, intervals_in
from palo_cli.temporal.codecs.fluent_reader import decode_fluents
from palo_cli.temporal.codecs.nary import decode_nary, encode_nary
from palo_cli.temporal.codecs.statement_nodes import (
    decode_graphs,
    decode_reified,
    decode_star,
    encode_graphs,
    encode_reified,
    encode_star,
    files_that_share_nodes,
    has_timed_nodes,
)
from palo_cli.temporal.holding import timeline
from palo_cli.temporal.quintuples import (
    AN_INSTANT,
    INSTANTS,
    POLARITY_IDS,
    dates_as_stamps,
    events,
    has_quintuples,
    quintuples_of,
    require,
)
from palo_cli.temporal.statements import (
    Decoding,
    all_statements,
    quintuple_statements,
    select_statements,
)

_Decoder = Callable[[Workspace, TupleSet], Decoding | None]

# In the order in which they are tried. Any node may have an rdf:value, so nary comes late.
DECODERS: dict[str, _Decoder] = {
    "quadruples": decode_quadruples,
    "intervals": decode_intervals,
    "reified": decode_reified,
    "star": decode_star,
    "graphs": decode_graphs,
    "nary": decode_nary,
    "fluents": decode_fluents,
}
ENCODINGS = ("triples", "quintuples", *DECODERS)
NODE_ENCODINGS = {
    "nary": encode_nary,
    "reified": encode_reified,
    "graphs": encode_graphs,
    "star": encode_star,
}
"""The encodings that give each statement a node, and so keep everything, with their writers."""

# Once the user has named one of these, a tuple that does not fit is an error.
_FORCED: dict[str, _Decoder] = {
    "quadruples": partial(decode_quadruples, forced=True),
    "intervals": partial(decode_intervals, forced=True),
}


@dataclass(frozen=True)
class Decoded:
    space: Workspace
    decodings: Mapping[str, Decoding]
    rest: TupleSet
    """Plain triples, quintuples, named graphs, and tuples of no known encoding."""

    @property
    def found(self) -> dict[str, Relation]:
        """The statements of each encoding in use, apart from quintuples."""
        return {name: each.statements for name, each in self.decodings.items() if each.statements}

    @property
    def encoding(self) -> str:
        """The encoding to write back. N-ary files have some reified statements too."""
        return next((x for x in ("intervals", "nary", *self.found) if x in self.found), "triples")

    @cached_property
    def has_quintuples(self) -> bool:
        return has_quintuples(self.space, self.rest)

    @cached_property
    def statements(self) -> Relation:
        """Every tuple as a statement, however malformed. Lint reads these."""
        others = (select for length in self.rest for select in self._undecoded(length))
        return all_statements([*self.found.values(), *others])

    @property
    def has_intervals(self) -> bool:
        is_odd = 5 in self.rest and not self.has_quintuples
        return is_odd or not self.found.keys().isdisjoint(("intervals", "fluents"))

    @property
    def others(self) -> TupleSet:
        """`rest`, with the triples that the encodings imply."""
        implied = [each.implied for each in self.decodings.values() if each.implied]
        if not implied:
            return self.rest
        tables = [*implied, *([self.rest[3]] if 3 in self.rest else [])]
        selects = (f"SELECT c0, c1, c2, source FROM {table}" for table in tables)
        return {**self.rest, 3: subquery(union_all(selects))}

    def check(self, *, quiet: bool = False) -> None:
        """Refuse a bad time or polarity in an encoding, and warn of what cannot be read."""
        for notice in [notice for each in self.decodings.values() for notice in each.check()]:
            if not quiet:
                self.space.warn(notice)

    def check_rest(self) -> None:
        """Refuse a tuple of four or five terms whose time or polarity is bad."""
        if 4 in self.rest:
            stamped = subquery(
                f"SELECT * FROM {self.rest[4]} WHERE c3 IN (SELECT id FROM literals)"
            )
            require(self.space, stamped, 4, 3, INSTANTS, AN_INSTANT)
        if 5 in self.rest:
            if not self.has_quintuples and "intervals" in self._layouts(5).values():
                intervals_in(self.space, self.rest[5], {}).check()
            events(self.space, self.rest[5])

    def events(self) -> str:
        """The `timeline` of all the statements, once they have passed the checks."""
        self.check()
        self.check_rest()
        rest = {length: table for length, table in self.rest.items() if length < 5}
        parts = [Decoded(self.space, self.decodings, rest).statements]
        parts += [quintuple_statements(self.rest[5])] if 5 in self.rest else []
        return timeline(self.space, all_statements(parts), has_intervals=self.has_intervals)

    def quintuples(self, *, quiet: bool = False) -> TupleSet:
        """The statements that were `found`, as quintuples."""
        self.check(quiet=quiet)
        if not self.found:
            return {}
        space, found = self.space, all_statements(self.found.values())
        true, zero = space.terms.ids([LOGIC.true, timestamp(0)])
        parts = as_tuple([f"coalesce(polarity, {true})", "s", "p", "o", f"coalesce(stamp, {zero})"])
        points = dates_as_stamps(
            space, subquery(f"SELECT {parts} FROM {found} WHERE until IS NULL")
        )
        if self.found.keys().isdisjoint(("intervals", "fluents")):
            return {5: points}
        stated = [quintuple_statements(self.rest[5])] if self.has_quintuples else []
        all_events = timeline(space, all_statements([found, *stated]), origin=["stated"])
        ends = subquery(f"SELECT * FROM {all_events} WHERE origin_until IS NOT NULL")
        early = as_tuple(f"origin_stated[{place}]" for place in (1, 2, 3))
        for row in space.decode({3: subquery(f"SELECT {early} FROM {ends} WHERE instant < 0")}):
            name = Shortener(space.prefixes)(row[0])
            message = f"the slice {name} starts before 1970, which quintuples cannot say"
            raise TupleError(message, row)
        return union({5: points}, {5: quintuples_of(space, ends)})

    def _undecoded(self, length: int) -> Iterator[Relation]:
        table, whole = self.rest[length], columns(length)
        if length == 3:
            yield select_statements(table)
            return
        layouts = self._layouts(length)
        for layout, sources in edges_of((kind, number) for number, kind in layouts.items()).items():
            rows = subquery(f"SELECT * FROM {table} WHERE source IN {id_list(sources)}")
            if layout == "quintuples":
                yield quintuple_statements(rows)
            elif layout == "intervals":
                yield select_statements(rows, stamp="c3", until="c4", stated=whole)
            elif layout == "keyed":
                yield select_statements(rows, whole[1:4], stated=whole)
            else:
                time = "CASE WHEN c3 IN (SELECT id FROM literals) THEN c3 END"
                yield select_statements(rows, stamp=time if length == 4 else "NULL", stated=whole)

    def _layouts(self, length: int) -> dict[int, str]:
        """What each file's tuples of this length were probably meant to be.

        A `keyed` tuple has its triple after a first column, as in HFC's indexed files.
        """
        db, table, is_literal = self.space.db, self.rest[length], "IN (SELECT id FROM literals)"
        marked = f"SELECT source, bool_or(c0 IN {POLARITY_IDS}) FROM {table} GROUP BY source"
        with_polarity = [
            source for source, is_marked in db.rows(marked) if is_marked and length > 4
        ]
        layouts = dict.fromkeys(with_polarity, "quintuples" if length == 5 else "keyed")
        tests = {"keyed": f"c0 {is_literal}"}
        if length == 5:
            tests["intervals"] = f"c3 IN (SELECT id FROM {INSTANTS})"
            tests["quintuples"] = f"c4 {is_literal}"
        counts = listed(f"2 * count_if({test}) >= count(*)" for test in tests.values())
        unmarked = f"{table} WHERE source NOT IN {id_list(with_polarity)}"
        for source, *fits in db.rows(f"SELECT source, {counts} FROM {unmarked} GROUP BY source"):
            layouts[source] = next(compress(tests, fits), "triples")
        return layouts


def decode(
    space: Workspace, tuples: TupleSet, keep: Collection[str] = (), *, only: str | None = None
) -> Decoded:
    """Read the encodings in tuples that have a `source` column, apart from those to `keep`.

    Each file is judged by itself. `only` names the one encoding that the tuples must use.
    """
    decodings = {}
    if (
        NODE_ENCODINGS.keys() <= set(keep)
        or only == "fluents"
        or not has_timed_nodes(space, tuples)
    ):
        keep, sharing = [*keep, *NODE_ENCODINGS], []
    else:
        sharing = files_that_share_nodes(space, tuples)
    for name, decoder in DECODERS.items():
        is_wanted = only in (None, name) or (only, name) == ("nary", "reified")
        if name in keep or not is_wanted:
            continue
        read = _FORCED.get(name, decoder) if only else decoder
        if decoding := _by_file(read, space, tuples, sharing if name in NODE_ENCODINGS else ()):
            decodings[name] = decoding
            tuples = {n: rest for n, rest in decoding.rest.items() if space.db.has_rows(rest)}
    return Decoded(space, decodings, tuples)


def _by_file(
    decoder: _Decoder, space: Workspace, tuples: TupleSet, sharing: Collection[int]
) -> Decoding | None:
    """Read apart the files that use one name for different statement nodes."""

    def of_files(test: str) -> TupleSet:
        return {n: subquery(f"SELECT * FROM {t} WHERE source {test}") for n, t in tuples.items()}

    rivals = {n: decoder(space, of_files(f"= {n}")) for n in sharing}
    apart = {number: found for number, found in rivals.items() if found}
    if len(apart) < 2:
        return decoder(space, tuples)
    others = of_files(f"NOT IN {id_list(apart)}")
    parts = [*apart.values(), decoder(space, others) or Decoding(None, others)]
    rest = {
        n: subquery(union_all(f"SELECT * FROM {each.rest[n]}" for each in parts)) for n in tuples
    }
    statements = all_statements(each.statements for each in parts if each.statements)
    return Decoding(statements, rest, lambda: [x for each in parts for x in each.check()])


def as_one_file(tuples: TupleSet) -> TupleSet:
    """Gives tuples the `source` column that `decode` needs."""
    return {
        n: subquery(f"SELECT {listed(columns(n))}, 0 AS source FROM {t}") for n, t in tuples.items()
    }
