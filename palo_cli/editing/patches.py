"""The unified diff of two lists of lines, in about linear time even if most of them differ."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import Match, SequenceMatcher

_MOST_PAIRS = 250_000
"""The pairs of lines up to which difflib, which is quadratic, compares two stretches."""
_DEEPEST_SPLIT = 4


def unified_diff(old: Sequence[str], new: Sequence[str], name: str) -> Iterator[str]:
    for number, hunk in enumerate(_Matcher(old, new).get_grouped_opcodes()):
        if not number:
            yield from (f"--- {name}\n", f"+++ {name}\n")
        yield f"@@ -{_range(hunk[0][1], hunk[-1][2])} +{_range(hunk[0][3], hunk[-1][4])} @@\n"
        for tag, old_start, old_end, new_start, new_end in hunk:
            yield from (("-", " ")[tag == "equal"] + line for line in old[old_start:old_end])
            if tag != "equal":
                yield from (f"+{line}" for line in new[new_start:new_end])


def _range(start: int, end: int) -> str:
    length = end - start
    return str(end) if length == 1 else f"{start + bool(length)},{length}"


class _Matcher(SequenceMatcher[str]):
    def __init__(self, old: Sequence[str], new: Sequence[str]):
        super().__init__()
        self._old, self._new = old, new

    def get_matching_blocks(self) -> list[Match]:
        blocks: list[Match] = []
        for a, b in self._equal_lines(range(len(self._old)), range(len(self._new)), 0):
            if blocks and (last := blocks[-1]).a + last.size == a and last.b + last.size == b:
                blocks[-1] = Match(last.a, last.b, last.size + 1)
            else:
                blocks.append(Match(a, b, 1))
        return [*blocks, Match(len(self._old), len(self._new), 0)]

    def _equal_lines(self, left: range, right: range, depth: int) -> Iterator[tuple[int, int]]:
        """Long stretches are split at the lines that each has just once, as in patience diff."""
        old, new = self._old[left.start : left.stop], self._new[right.start : right.stop]
        if old == new:
            yield from zip(left, right, strict=True)
        elif len(old) * len(new) <= _MOST_PAIRS:
            for a, b, size in SequenceMatcher(None, old, new).get_matching_blocks():
                yield from zip(left[a : a + size], right[b : b + size], strict=True)
        elif depth < _DEEPEST_SPLIT and (anchors := _anchors(old, new)):
            after_a = after_b = 0
            for a, b in anchors:
                yield from self._equal_lines(left[after_a:a], right[after_b:b], depth + 1)
                yield left[a], right[b]
                after_a, after_b = a + 1, b + 1
            yield from self._equal_lines(left[after_a:], right[after_b:], depth + 1)
        else:
            yield from ((a, b) for a, b in zip(left, right) if self._old[a] == self._new[b])  # noqa: B905


def _anchors(old: Sequence[str], new: Sequence[str]) -> list[tuple[int, int]]:
    """The places of the most lines that both have once, and in the same order."""
    in_old, in_new = Counter(old), Counter(new)
    places = {line: at for at, line in enumerate(new) if in_old[line] == in_new[line] == 1}
    ends: list[int] = []
    before: dict[int, int] = {}
    partners = {places[line]: at for at, line in enumerate(old) if line in places}
    for place in partners:
        length = bisect_left(ends, place)
        before[place] = ends[length - 1] if length else -1
        ends[length : length + 1] = [place]
    found, place = [], ends[-1] if ends else -1
    while place >= 0:
        found.append((partners[place], place))
        place = before[place]
    return found[::-1]
