"""Faults in the text of a file. The readers find them, and the linter passes them on."""

from collections.abc import Iterable

from palo_cli.lint.facts.context import LintContext
from palo_cli.lint.findings import Check, Problem


def invalid(_evidence: LintContext) -> Iterable[Problem]:
    """A file must be readable in its format. The other files are still checked.

    This check stays on under `--select`, since a file that is skipped would seem clean.

    Bad:
        ex:Dog a owl:Class
        ex:Cat a owl:Class .
    Good:
        ex:Dog a owl:Class .
        ex:Cat a owl:Class .
    """
    return ()


def tolerated(_evidence: LintContext) -> Iterable[Problem]:
    """palo could read the file despite an error, but other tools may not.

    With `--strict` this is `syntax/invalid`.

    Bad:
        # pets.rdf
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xml:base="urn:pets">
          <rdf:Description rdf:ID="1st" rdf:value="first"/>
        </rdf:RDF>
    Good:
        # pets.rdf
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xml:base="urn:pets">
          <rdf:Description rdf:ID="first" rdf:value="first"/>
        </rdf:RDF>
    """
    return ()


def unknown_term(_evidence: LintContext) -> Iterable[Problem]:
    """A rule or a query should use only terms that the ontology has, or it matches nothing.

    It applies to the files of rules, queries, updates and dialogues that are named to `palo lint`.
    A term that a rule derives, or that an update inserts as a subject, counts as defined.

    Bad:
        # weights.rdl
        ?visit dom:wieght ?weight
        ->
        ?visit rdf:type dom:LabValue
    Good:
        # weights.rdl
        ?visit dom:weight ?weight
        ->
        ?visit rdf:type dom:LabValue
    """
    return ()


UNKNOWN_TERM = Check("query/unknown-term", "warning", unknown_term)
INVALID = Check("syntax/invalid", "error", invalid)
TOLERATED = Check("syntax/tolerated", "warning", tolerated)
