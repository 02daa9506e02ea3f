"""Copies tuples between workspaces, each of which has its own ids."""

from palo_cli.engine.sql import as_tuple, columns, constant, listed
from palo_cli.engine.workspace import Workspace


def transfer(
    space: Workspace, table: str, length: int, target: Workspace, respelled: str | None = None
) -> str:
    """Copy tuples to another workspace. `respelled` gives some ids another text."""
    names = columns(length)
    rows = space.db.create("moving", f"SELECT {listed(names)} FROM {table}")
    texts = f"FROM terms WHERE id IN (SELECT unnest([{listed(names)}]) FROM {rows})"
    if respelled:
        texts = f"""SELECT id, coalesce(new.text, old.text) AS text
            FROM ({texts}) old LEFT JOIN {respelled} new USING (id)"""
    moved_rows, moved_terms = (_move(space, each, target) for each in (f"FROM {rows}", texts))
    ids = target.encode_table(moved_terms, ["text"])
    joins = " ".join(f"JOIN {ids} t_{name} ON t_{name}.id = {name}" for name in names)
    selected = as_tuple(f"t_{name}.text" for name in names)
    arrived = target.db.create("arrived", f"SELECT {selected} FROM {moved_rows} {joins}")
    space.db.drop(rows)
    target.db.drop(moved_rows, moved_terms, ids)
    return arrived


def _move(space: Workspace, select: str, target: Workspace) -> str:
    path = target.db.scratch_file(".parquet")
    space.db.execute(f"COPY ({select}) TO {constant(str(path))} (FORMAT parquet)")
    table = target.db.create("moved", f"FROM read_parquet({constant(str(path))})")
    path.unlink()
    return table
