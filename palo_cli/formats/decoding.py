"""The one place where bytes become text."""

import codecs
import gzip
import re
import sys
import zlib
from collections.abc import Callable
from pathlib import Path

from palo_cli.model.errors import Notice, PaloError, Position, Warn

_CHUNK = 2**20
_GZIP = b"\x1f\x8b"
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(name: str, warn: Warn) -> str:
    """The text of a file, or of standard input for `-`, with LF line ends."""
    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
        if data.startswith(_GZIP):
            data = gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as fault:
        reason = getattr(fault, "strerror", None) or str(fault)
        raise PaloError(f"expected a readable file: {reason.lower()}", Position(name)) from None
    return re.sub("\r\n?", "\n", _decode(data, name, warn))


def clean_file(name: str, scratch_file: Callable[[], Path], warn: Warn) -> Path:
    """The file itself if it is UTF-8 with LF line ends, or else a copy that is."""
    if name != "-" and _is_clean(Path(name)):
        return Path(name)
    copy = scratch_file()
    copy.write_bytes(read_text(name, warn).encode())
    return copy


def _is_clean(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            if file.peek().startswith(codecs.BOM_UTF8):
                return False
            while chunk := file.read(_CHUNK):
                if "\r" in decoder.decode(chunk):
                    return False
        decoder.decode(b"", final=True)
    except (OSError, UnicodeError):
        return False
    return True


def _decode(data: bytes, name: str, warn: Warn) -> str:
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError as fault:
        position = Position(name, data.count(b"\n", 0, fault.start) + 1)
    if not marked:
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            warn(Notice("the file is not UTF-8, so it was read as Windows-1252", position))
            return text
    raise PaloError("expected UTF-8, UTF-16 or Windows-1252 text", position)
