"""Resolves `.` and `..` in the two places where pyoxigraph leaves them, against RFC 3986.

These are the path of a base, and a reference that begins with `//`.
"""

import re
from uuid import uuid4

from palo_cli.formats.reading.names import resolve

_DOTS = r"/\.\.?(?=[/?#\"]|$)"
_BASE = re.compile(r'("@base"\s*:\s*")([^"\\]*)')
_DOTTED_PATH = re.compile(rf"[a-zA-Z][\w+.-]*://[^?#]*?{_DOTS}[^?#]*")
_NETWORK_PATH = re.compile(rf'"(//[^"\\?#]*?{_DOTS}[^"\\]*)"')


class DotSegments:
    """The parser is given `text` and `base`, and `mended` corrects each IRI that it finds."""

    def __init__(self, text: str, base: str):
        self._written: dict[str, str] = {}
        self.base = self._stand_in(base)
        self.text = _BASE.sub(lambda match: match[1] + self._stand_in(match[2]), text)
        self._network_paths = set(_NETWORK_PATH.findall(text))

    def mended(self, address: str) -> str:
        reference = address.partition(":")[2]
        if reference in self._network_paths and f'"{address}"' not in self.text:
            return resolve(reference, address)
        return self.restored(address)

    def restored(self, text: str) -> str:
        for stand_in, path in self._written.items():
            text = text.replace(stand_in, path)
        return text

    def _stand_in(self, base: str) -> str:
        """A base without dots. Its last segment marks references like `#a`, which keep them."""
        if not (dotted := _DOTTED_PATH.match(base)):
            return base
        stand_in = resolve(uuid4().hex, dotted[0])
        self._written[stand_in] = dotted[0]
        return stand_in + base[dotted.end() :]
