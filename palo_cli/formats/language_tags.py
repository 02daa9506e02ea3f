"""Checks language tags, and keeps their case."""

import re

from palo_cli.formats.sources import Source

_TAG = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*(?:--(?:ltr|rtl))?")


def checked_language(tag: str, source: Source, line: int | None) -> str:
    if _TAG.fullmatch(tag):
        return tag
    mended = tag.strip().replace("_", "-")
    if not _TAG.fullmatch(mended):
        raise source.error(f"expected a language tag such as en-GB, found '{tag}'", line)
    source.tolerate("a language tag such as en-GB", f"'{tag}'", f"it was read as {mended}", line)
    return mended
