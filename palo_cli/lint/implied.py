"""Adds the bundled modules whose terms the files use without defining them."""

from dataclasses import replace

from palo_cli.engine.sql import columns, constant, union_all
from palo_cli.formats.bundled import MODULES
from palo_cli.formats.dataset import Dataset
from palo_cli.formats.loading import LoadOptions, load
from palo_cli.formats.sources import Role, Source
from palo_cli.model.terms import Term, address
from palo_cli.model.vocabulary import PAL, RDF


def add_implied_modules(dataset: Dataset, options: LoadOptions) -> list[Source]:
    """All eight, unless the files bring modules of their own, which the rest might not fit."""
    suppliers = {
        e: source
        for source in dataset.sources
        for e in source.ontologies
        if e not in source.imports
    }
    absent = [module for module in MODULES if module not in suppliers]
    # The interface defines nothing: its namespace is that of bare words.
    terms = _terms_in(dataset, [module for module in absent if module != _module(PAL.any)])
    lacking = {_module(term) for term, is_typed in terms.items() if not is_typed}
    if not lacking:
        return []
    own = {_module(term) for term in terms} - lacking
    own |= {
        each for each in MODULES if each in suppliers and suppliers[each].role is not Role.BUNDLED
    }
    names = [str(MODULES[module]) for module in absent if module in lacking or not own]
    return add_files(dataset, names, Role.BUNDLED, options)


def add_files(dataset: Dataset, names: list[str], role: Role, options: LoadOptions) -> list[Source]:
    """Read further files, which are used but not reported on."""
    space, before = dataset.space, len(dataset.sources)
    prefixes, warn, space.warn = dict(space.prefixes), space.warn, lambda _notice: None
    try:
        load(dataset, names, replace(options, pal=False, input_format=None))
    finally:
        space.warn = warn
    for source in dataset.sources[before:]:
        source.role = role if source.role is Role.NAMED else source.role
    space.prefixes.update(prefixes)
    return dataset.sources[before:]


def _module(term: Term) -> Term:
    return f"{term.partition('#')[0]}>"


def _terms_in(dataset: Dataset, modules: list[Term]) -> dict[Term, bool]:
    """The terms of these modules that occur, each with whether a file gives it a type."""
    if not modules or not dataset.stated:
        return {}
    is_theirs = " OR ".join(f"text ^@ {constant(f'<{address(each)}#')}" for each in modules)
    is_type = f"(SELECT id FROM terms WHERE text = {constant(RDF.type)})"
    uses = [
        f"""SELECT DISTINCT {name} AS id, {f"c{at + 1} = {is_type}" if at < 2 else "FALSE"} AS is_typed
            FROM {table} WHERE {name} IN (SELECT id FROM theirs)"""
        for length, table in dataset.stated.items()
        for at, name in enumerate(columns(length)[:4])
    ]
    return dict(
        dataset.space.db.rows(
            f"""WITH theirs AS MATERIALIZED (SELECT * FROM terms WHERE {is_theirs})
                SELECT text, coalesce(bool_or(is_typed), FALSE)
                FROM ({union_all(uses)}) JOIN theirs USING (id) GROUP BY text"""
        )
    )
