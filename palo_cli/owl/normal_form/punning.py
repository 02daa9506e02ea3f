"""Names that are declared as two kinds which OWL 2 DL keeps apart.

The OWL API reads each axiom by the kind that fits it, and so does palo.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from palo_cli.model.terms import Row, is_iri
from palo_cli.owl.normal_form.axioms import Axiom, Characteristic, Domain, NotUnderstood, roles_of
from palo_cli.owl.normal_form.expressions import DataProperty
from palo_cli.owl.rdf.signature import Signature

_Found = tuple[Axiom, Row]
_ONLY_OBJECTS = "a property has both objects and data values, and this was applied only to objects"


class Puns:
    def __init__(self, signature: Signature):
        self._signature = signature
        self.properties = signature.object_properties & signature.data_properties
        self._classes = set(filter(is_iri, signature.classes & signature.datatypes))

    def __bool__(self) -> bool:
        return bool(self.properties or self._classes)

    def by_either_kind(
        self, read: Callable[[list[Row]], Iterable[_Found]], rows: list[Row]
    ) -> list[_Found]:
        """An axiom is about data if it cannot be about objects.

        One that fits both is about objects. If its property has data too, a domain or
        functionality is about both, and any other axiom is set aside as to the data.
        """
        with self._read_as(data=False):
            found = list(read(rows))
        failed = [row for axiom, row in found if isinstance(axiom, NotUnderstood)]
        uses = {row: self.properties.intersection(roles_of(axiom)) for axiom, row in found}
        with self._read_as(data=True):
            again = read([*failed, *(row for row in uses if uses[row])])
            of_data = {row: axiom for axiom, row in again if not isinstance(axiom, NotUnderstood)}
        mended = {row: of_data.pop(row) for row in failed if row in of_data}
        used = (on for axiom in mended.values() for on in roles_of(axiom))
        with_data = {on.name for on in used if isinstance(on, DataProperty)}
        found = [(mended.get(row, axiom), row) for axiom, row in found]
        for row, axiom in of_data.items():
            if isinstance(axiom, Domain | Characteristic):
                found.append((axiom, row))
            elif uses[row] & with_data:
                found.append((NotUnderstood(row, _ONLY_OBJECTS), row))
        return found

    @contextmanager
    def _read_as(self, *, data: bool) -> Iterator[None]:
        """Within the block they are only data properties and datatypes, or only the others."""
        signature = self._signature
        properties = signature.object_properties if data else signature.data_properties
        classes = signature.classes if data else signature.datatypes
        properties -= self.properties
        classes -= self._classes
        yield
        properties |= self.properties
        classes |= self._classes
