"""Splits the N-Quads that pyoxigraph writes into tuples."""

import re
from collections.abc import Mapping
from typing import IO

from palo_cli.formats.blank_nodes import anonymous_nodes, written_label
from palo_cli.model.terms import Row, Term

# pyoxigraph gives an anonymous node a random label of up to 32 hexadecimal digits.
RANDOM_LABEL = re.compile(r"_:[0-9a-f]{24,32}")
_NEEDS_WORK = re.compile(rb"_:(?:[0-9a-f]{24}|genid)")
_BLOCK = 2**16


class QuadLines:
    def __init__(self, tags: Mapping[str, str], has_anonymous: bool):
        self._tags = tags
        """The language tags as written, by the tags that stood in for them."""
        self._has_anonymous = has_anonymous
        self._anonymous = anonymous_nodes()
        self._labels: dict[Term, Term] = {}

    def row(self, line: str) -> Row:
        """The tuple of a line that has lost its final dot."""
        subject, predicate, value = line.split(" ", 2)
        graph: Row = ()
        if value[-1] != '"' and " " in value:
            before, _, last = value.rpartition(" ")
            if '"' not in last and last != ")>>":
                value, graph = before, (self._node(last),)
        if subject[0] == "_":
            subject = self._node(subject)
        if value[0] == "_" or value[1] == "<" or self._tags:
            value = self._object(value)
        return (subject, predicate, value, *graph)

    def copy_plain(self, quads: IO[bytes], file: IO[bytes]) -> list[Row]:
        """Copy the lines that are right as they are, and give the tuples of the others."""
        held = []
        while block := quads.readlines(_BLOCK):
            if not self._needs_work(joined := b"".join(block)):
                file.write(joined)
                continue
            for line in block:
                if self._needs_work(line):
                    held.append(self.row(line[:-3].decode()))
                else:
                    file.write(line)
        return held

    def _needs_work(self, text: bytes) -> bool:
        return bool(_NEEDS_WORK.search(text) or (self._tags and b'"@x-' in text))

    def _node(self, term: Term) -> Term:
        if term[0] != "_" or not self._has_anonymous:
            return term
        if term not in self._labels:
            is_random = RANDOM_LABEL.fullmatch(term)
            self._labels[term] = next(self._anonymous) if is_random else written_label(term[2:])
        return self._labels[term]

    def _object(self, term: Term) -> Term:
        opened = []
        while term.startswith("<<"):
            _, subject, predicate, term = term[:-4].split(" ", 3)
            opened.append(f"<<( {self._node(subject)} {predicate} ")
        if term[0] == '"':
            text, _, suffix = term.rpartition('"')
            tag, dashes, direction = suffix.partition("--")
            term = f'{text}"{self._tags.get(tag, tag)}{dashes}{direction}'
        return "".join(opened) + self._node(term) + " )>>" * len(opened)
