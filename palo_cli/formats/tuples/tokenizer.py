"""Splits a stretch of a tuple file into tokens, and numbers them.

Large files are split by several processes that run this module, so it imports little.
"""

import re
import struct
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice
from operator import itemgetter
from pathlib import Path

from palo_cli.model.limits import LONGEST_TERM
from palo_cli.model.term_syntax import TOKEN_PATTERN

END_OF_TUPLE = 0
OUT_OF_MEMORY = 3
"""The exit code of a process that ran out of memory."""

_BLOCK = 2**16  # bytes, which stay in the processor's cache
_END = b".\n"
# Inside a string these must not split it or end it, so control characters stand in for them.
_STAND_INS = {b" ": b"\1", b"\\\\": b"\2", b'\\"': b"\3"}
_TERM = rf"{TOKEN_PATTERN}|\?"
_TOKEN = re.compile(rf"{_TERM}|#.*".encode())
_WELL_FORMED = re.compile(
    rf"[ \t]*(?:(?:(?>{_TERM})(?:[ \t]++|\.?$))++(?:\.[ \t]*)?)?(?:#.*)?".encode()
).fullmatch
# In tokens with a space before and after each: an empty one, a comment, a dot or white space.
_UNTIDY = re.compile(rb" [ #.]|[\t\n]").search


class Irregular(Exception):
    """The text is more than tuples, comments and blank lines."""


def split(path: Path, start: int, end: int, stem: Path) -> None:
    """Take the lines that begin in a range of bytes.

    Writes `stem.tokens`, with token 1 on its first line, and the numbers in `stem.numbers`.
    """
    numbering = defaultdict[bytes, int](count(END_OF_TUPLE + 1).__next__, {_END: END_OF_TUPLE})
    with stem.with_suffix(".numbers").open("wb") as file:
        for block in _blocks(path, start, end):
            if any(stand_in in block for stand_in in _STAND_INS.values()):
                raise Irregular
            file.write(_if_tidy(block, numbering) or _numbered(_tokens(block), numbering))
    tokens = b"".join(token + b"\n" for token in islice(numbering, 1, None))
    for text, stand_in in _STAND_INS.items():
        tokens = tokens.replace(stand_in, text)
    stem.with_suffix(".tokens").write_bytes(tokens)


def _blocks(path: Path, start: int, end: int) -> Iterator[bytes]:
    with path.open("rb") as file:
        if start:
            file.seek(start - 1)
            file.readline(LONGEST_TERM)
        while (left := end - file.tell()) > 0 and (block := file.read(min(left, _BLOCK))):
            if not block.endswith(b"\n"):
                block += file.readline(LONGEST_TERM).removesuffix(b"\n") + b"\n"
            if len(block) > LONGEST_TERM:
                raise Irregular
            yield block


def _if_tidy(block: bytes, numbering: defaultdict[bytes, int]) -> bytes | None:
    """Split at spaces, as suits lines that a program wrote. Only new tokens need a look."""
    known = len(numbering)
    tokens = _with_strings_whole(block).replace(b"\n", b"\n ").split(b" ")[:-1]
    numbers = _numbered(tokens, numbering)
    new = list(islice(reversed(numbering), len(numbering) - known))
    if not new or not _UNTIDY(b" " + b" ".join(new) + b" "):
        return numbers
    for token in new:
        del numbering[token]
    numbering.default_factory = count(known).__next__
    return None


def _with_strings_whole(block: bytes) -> bytes:
    if b"\\" in block:
        for escape in (b"\\\\", b'\\"'):
            block = block.replace(escape, _STAND_INS[escape])
    parts = block.split(b'"')
    if b" " not in (strings := b'"'.join(parts[1::2])):
        return block
    parts[1::2] = strings.replace(b" ", _STAND_INS[b" "]).split(b'"')
    return b'"'.join(parts)


def _tokens(block: bytes) -> list[bytes]:
    tokens = []
    for line in block.split(b"\n"):
        if not _WELL_FORMED(line):
            raise Irregular
        if terms := [token for token in _TOKEN.findall(line) if not token.startswith(b"#")]:
            tokens += [*(term.replace(b"\t", rb"\t") for term in terms), _END]
    return tokens


def _numbered(tokens: list[bytes], numbering: defaultdict[bytes, int]) -> bytes:
    # itemgetter takes two thirds of the time of a loop, but gives a tuple only for several keys.
    numbers = itemgetter(*tokens)(numbering) if tokens[1:2] else [numbering[t] for t in tokens]
    return struct.pack(f"{len(tokens)}i", *numbers)


if __name__ == "__main__":
    try:
        split(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), Path(sys.argv[4]))
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
