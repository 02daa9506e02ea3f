"""What Spark cannot do. This module does not load Spark, so a refusal comes before any work."""

import re
import shutil
from collections.abc import Iterable
from importlib.util import find_spec
from os import environ
from pathlib import Path

from palo_cli.formats.reading.grammars import QUOTED_OR_COMMENT, Text
from palo_cli.model.errors import PaloError, Position

UNSUPPORTED_OPERATORS = ("RemoveSupers",)
_USE_DUCKDB = "leave out --engine spark"


def cannot(what: str, position: Position | None = None, help: str = _USE_DUCKDB) -> PaloError:
    return PaloError(f"--engine spark cannot {what}", position, help)


def refuse_operators(texts: Iterable[Text]) -> None:
    """Rules and queries are searched as text, as their prefixes are not known before loading."""
    own = rf"(?<![\w:?$])({'|'.join(UNSUPPORTED_OPERATORS)})(?![\w:])"
    for text in texts:
        for found in re.finditer(f"{QUOTED_OR_COMMENT}|{own}", text.content):
            if name := found[1]:
                line = text.content.count("\n", 0, found.start()) + 1
                raise cannot(f"run the operator {name}", text.position(line))


def refuse_query(text: Text, language: str, *, to_folder: bool) -> None:
    """A SPARQL query is only parsed here, since its prefixes are not known before loading."""
    if language == "toql":
        raise cannot("answer TOQL")
    if language != "sparql":
        refuse_operators([text])
        return
    from palo_cli.languages.sparql.syntax import parse

    tree = parse(text, "query")
    if any(tree.find_data("service")):
        raise cannot("answer SERVICE", help="palo never uses the network; give the data as a FILE")
    if to_folder and any(tree.find_data("ask_query")):
        raise cannot("write the answer to ASK as parts", help="leave out -o")


def refuse_to_replace(name: str) -> None:
    """Only a folder of earlier parts may be replaced, so that no other file is lost."""
    path = Path(name)
    if not path.resolve().parent.is_dir():
        raise PaloError("cannot write the folder: no such file or directory", Position(name))
    if path.is_file() or (path.exists() and not all(map(_is_part, path.iterdir()))):
        hint = "give -o a new folder, or one that holds only parts"
        raise cannot("replace this with its folder of parts", Position(name), hint)


def require_installation() -> None:
    if not all(map(find_spec, ("pyspark", "pyarrow", "pandas", "sqlglot"))):
        raise cannot("run without its packages", help="install palo with the extra [spark]")
    if not shutil.which("java") and "JAVA_HOME" not in environ:
        raise cannot("run without Java", help="install Java 17 or later")


def _is_part(path: Path) -> bool:
    return path.is_file() and bool(re.fullmatch(r"part-\d+\.\w+", path.name))
