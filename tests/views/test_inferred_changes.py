import random

import pytest

from palo_cli.model.graphs import reachable
from palo_cli.views.inferred_changes import _extra_ancestors


@pytest.mark.parametrize("seed", range(60))
def test_extra_ancestors_are_those_of_a_search_from_each_name(seed):
    rng = random.Random(seed)

    def parents(n):
        return rng.sample(range(max(n - 2, 0), 25), rng.randrange(3))

    own = {n: parents(n) for n in range(25)}
    other = own | {n: parents(n) for n in rng.sample(range(25), 3)}
    wanted = set(rng.sample(range(25), 20))
    assert _extra_ancestors(own, other, wanted) == {
        n: (reachable(own, [n]) - reachable(other, [n])) & wanted for n in own
    }
