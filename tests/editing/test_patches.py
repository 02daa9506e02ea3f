import difflib
import random
import re

import pytest

from palo_cli.editing.patches import unified_diff


def edited(seed, size, kinds):
    rng = random.Random(seed)
    old = [f"{rng.randrange(kinds)}\n" for _ in range(size)]
    new = list(old)
    for _ in range(size // 10):
        at = rng.randrange(len(new) + 1)
        new[at : at + rng.randrange(3)] = rng.choices(old, k=rng.randrange(3))
    return old, new


@pytest.mark.parametrize("size", [0, 10, 300])
def test_short_texts_get_the_diff_of_difflib(size):
    old, new = edited(size, size, 50)
    for pair in ((old, new), ([], new), (old, [])):
        assert list(unified_diff(*pair, "a")) == list(difflib.unified_diff(*pair, "a", "a"))


@pytest.mark.parametrize("kinds", [3, 1_000, 10**9])
def test_the_patch_of_a_long_text_gives_the_new_text(kinds):
    old, new = edited(kinds, 3_000, kinds)
    patch, made, at = list(unified_diff(old, new, "a")), [], 0
    for line in patch[2:]:
        if hunk := re.match(r"@@ -(\d+)", line):
            made += old[at : (at := int(hunk[1]) - 1)]
            continue
        if line[0] != "+":
            assert old[at] == line[1:]
            at += 1
        if line[0] != "-":
            made.append(line[1:])
    assert made + old[at:] == new
    assert kinds == 3 or sum(line[0] == "+" for line in patch) < 600
