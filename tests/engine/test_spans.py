from hypothesis import given
from hypothesis import strategies as st

from palo_cli.engine.spans import SPAN, uncovered
from palo_cli.model.time import FOREVER

span = st.tuples(st.integers(0, 2), st.integers(0, 9), st.integers(0, 4) | st.just(FOREVER))
spans = st.lists(span.map(lambda s: (s[0], s[1], min(s[1] + s[2], FOREVER))), max_size=6)


def table(space, items):
    rows = [map(str, (key, 0, 0, begins, ends)) for key, begins, ends in items]
    return space.db.create_from_rows("given", dict.fromkeys(SPAN.split(", "), "BIGINT"), rows)


def points(items):
    return {(key, t) for key, begins, ends in items for t in range(begins, min(ends, 20) + 1)}


@given(wanted=spans, known=spans)
def test_uncovered_is_the_pointwise_difference_in_longest_pieces(space, wanted, known):
    result = uncovered(space, table(space, wanted), table(space, known))
    pieces = space.db.rows(f"SELECT c0, begins, ends FROM {result}")
    expected = points(wanted) - points(known)
    assert points(pieces) == expected
    assert len(pieces) == sum((key, t - 1) not in expected for key, t in expected)
