"""Names that are declared as two kinds which OWL 2 DL keeps apart.

The OWL API reads each axiom by the kind that fits it, and so does palo.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from palo_cli.model.terms import is_iri
from palo_cli.owl.rdf.signature import Signature


class Puns:
    def __init__(self, signature: Signature):
        self._signature = signature
        self.properties = signature.object_properties & signature.data_properties
        self._classes = set(filter(is_iri, signature.classes & signature.datatypes))

    def __bool__(self) -> bool:
        return bool(self.properties or self._classes)

    @contextmanager
    def read_as(self, *, data: bool) -> Iterator[None]:
        """Within the block they are only data properties and datatypes, or only the others."""
        signature = self._signature
        properties = signature.object_properties if data else signature.data_properties
        classes = signature.classes if data else signature.datatypes
        properties -= self.properties
        classes -= self._classes
        yield
        properties |= self.properties
        classes |= self._classes
