from hypothesis import given, settings
from hypothesis import strategies as st

from palo_cli.formats.reading.blank_nodes import renamed_row
from palo_cli.model.content_labels import content_labels
from tests.formats.graphs import PREFIXES

NODES = [f"_:n{number}" for number in range(7)]
TERMS = st.sampled_from([*NODES, *NODES, "<a:a>"])
ROWS = st.one_of(
    st.tuples(TERMS, st.sampled_from(["<a:p>", "<a:q>"]), TERMS),
    st.tuples(TERMS, st.just("<a:p>"), TERMS),
    st.tuples(TERMS, st.just("<a:p>"), TERMS, TERMS),
    st.tuples(TERMS, st.just("<a:p>"), st.builds("<<( {} <a:p> {} )>>".format, TERMS, TERMS)),
)


def labelled(rows):
    labels = content_labels(rows)
    assert len(set(labels.values())) == len(labels)
    return {renamed_row(row, labels) for row in rows}


@settings(max_examples=400)
@given(st.lists(ROWS, max_size=10, unique=True), st.permutations(NODES))
def test_labels_depend_on_neither_order_nor_old_labels(rows, shuffled):
    other = [renamed_row(row, dict(zip(NODES, shuffled, strict=True))) for row in reversed(rows)]
    assert labelled(rows) == labelled(other)


def test_graphs_whose_nodes_all_look_alike():
    # The Frucht graph has no symmetry, although each node has three neighbours.
    jumps = [-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2]

    def frucht(shift):
        pairs = [(n, n + step) for n, jump in enumerate(jumps) for step in (1, -1, jump)]
        return [
            (f"_:{(a + shift) % 12}", "<a:p>", f"_:{(b + shift) % 12}") for a, b in sorted(pairs)
        ]

    assert labelled(frucht(0)) == labelled(frucht(5)[::-1])


def test_long_rings_and_many_twins_get_distinct_labels():
    ring = [(f"_:r{n}", "<a:p>", f"_:r{(n + 1) % 3000}") for n in range(3000)]
    twins = [(f"_:t{n}", "<a:p>", "_:hub") for n in range(3000)]
    assert len(labelled(ring + twins)) == 6000


def test_an_edit_leaves_other_labels_alone(turtle):
    old = ":a :p [ :q ( 1 2 ) ], [ :q 2 ], [ :q 2 ] . [ :p [] ] ."
    assert turtle(old) < turtle(f":a :p [ :q ( 3 2 ) ] . [] :p 1 . {old}")


def test_blank_nodes_of_two_files_stay_apart(palo, write):
    text = f"{PREFIXES} _:b0 :p [ :q 1 ] . :a :p <<( _:b0 :p 1 )>> ."
    files = write("a.ttl", text), write("b.ttl", text), write("c.nt", "_:b0 <http://e/p> 1 .")
    lines = palo("convert", *files, "-f", "ntriples").lines
    assert len(lines) == 7
    assert sum("_:b0_2 " in line for line in lines) == 2


def test_one_label_in_very_many_files_stays_apart(palo, write, tmp_path):
    for number in range(130):
        write(f"{number}.nt", "_:a <e:p> <e:o> .\n")
    labels = {line.split()[0] for line in palo("convert", tmp_path, "-f", "ntriples").lines}
    assert labels == {"_:a", *(f"_:a_{number}" for number in range(2, 131))}
