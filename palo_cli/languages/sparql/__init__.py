"""SPARQL 1.1. rdflib parses and finishes a query, and the engine matches its triple patterns.

https://www.w3.org/TR/sparql11-query/
"""

from palo_cli.languages.sparql.forms import prepare

__all__ = ["prepare"]
