"""Small seeded ontologies in all of OWL 2 EL. Each draws its own mix of features."""

from random import Random

from benchmarks.dl.krss import ontology_of
from benchmarks.dl.random_sroiq import CLASSES, COMPLEX, DATA, INDIVIDUALS, SIMPLE
from palo_cli.model.terms import literal
from palo_cli.model.vocabulary import OWL, RDFS, XSD
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex

_NUMBERS = (
    [XSD.decimal, XSD.integer, XSD.nonNegativeInteger, OWL.real, RDFS.Literal],
    [literal("1", XSD.integer), literal("1.5", XSD.decimal), literal("-1", XSD.integer)],
)
_TEXTS = [XSD.string, XSD.token, XSD.NCName, XSD.integer], [literal("a"), literal("a b")]
_TIMES = (
    [XSD.dateTime, XSD.dateTimeStamp],
    [literal(f"2020-01-01T{at}", XSD.dateTime) for at in ("01:00:00Z", "02:00:00+01:00")],
)


class RandomEl:
    def __init__(self, seed: int):
        self._random = random = Random(seed)
        self._nominals = random.choice((0, 0.1, 0.25))
        self._selves = random.choice((0, 0.1, 0.2))
        self._data = random.choice((0, 0, 0.15, 0.4))
        self._top = random.choice((0, 0, 0, 0.15))
        self._datatypes, self._literals = random.choice((_NUMBERS, _NUMBERS, _TEXTS, _TIMES))
        self._simple = SIMPLE[: random.randint(1, 3)]
        self._complex = COMPLEX[: random.randint(0, 2)]
        self._classes = CLASSES[: random.randint(4, 8)]
        self._individuals = INDIVIDUALS[: random.randint(2, 4)]

    def ontology(self) -> ax.Ontology:
        random = self._random
        axioms = [self._chain(place) for place in range(len(self._complex)) for _ in "12"]
        axioms += [self._role_axiom() for _ in range(random.randint(0, 3))]
        axioms += [self._data_axiom() for _ in range(random.randint(0, 3) if self._data else 0)]
        axioms += [self._class_axiom() for _ in range(random.randint(5, 12))]
        axioms += [self._assertion() for _ in range(random.choice((0, 3, 7)))]
        axioms += [self._key() for _ in range(random.choice((0, 0, 1)))]
        return ontology_of(axioms)

    def question(self) -> ax.Axiom:
        """An axiom that may follow from the ontology."""
        kinds = [self._class_axiom, self._class_axiom, self._role_axiom, self._assertion, self._key]
        kinds += [self._data_axiom] * bool(self._data)
        if self._complex:
            kinds.append(lambda: self._chain(len(self._complex) - 1))
        return self._random.choice(kinds)()

    def _expression(self, depth: int) -> ex.Expression:
        random = self._random
        if random.random() < self._nominals:
            return ex.OneOf((random.choice(self._individuals),))
        if random.random() < self._selves:
            return ex.HasSelf(random.choice(self._simple))
        if random.random() < self._data:
            return ex.Some(random.choice(DATA), self._data_range())
        if depth == 0 or random.random() < 0.25:
            return random.choice(self._classes)
        first, second = self._expression(depth - 1), self._expression(depth - 1)
        if random.random() < 0.35:
            return ex.And((first, second)) if first != second else first
        return ex.Some(
            OWL.topObjectProperty if random.random() < self._top else self._role(), first
        )

    def _data_range(self) -> ex.Expression:
        if self._random.random() < 0.4:
            return ex.OneOf((self._random.choice(self._literals),))
        return ex.Datatype(self._random.choice(self._datatypes), ())

    def _role(self) -> ex.Property:
        return self._random.choice([*self._simple, *self._complex])

    def _chain(self, place: int) -> ax.Axiom:
        random, own = self._random, self._complex[place]
        first, second, third = random.choices([*self._simple, *self._complex[:place]], k=3)
        chains = (first,), (first, second), (first, second, third), (own, first), (first, own)
        return ax.SubPropertyOf(random.choice((*chains, (own, own))), own)

    def _role_axiom(self) -> ax.Axiom:
        """Only simple roles have ranges, so no chain's last step lacks one."""
        random, kind = self._random, self._random.random()
        first, second = random.choices(self._simple, k=2)
        if kind < 0.2:
            return ax.Characteristic(self._role(), OWL.ReflexiveProperty)
        if kind < 0.7 or first == second:
            return random.choice((ax.Domain, ax.Range))(first, self._expression(1))
        return ax.SubPropertyOf((first,), second)

    def _data_axiom(self) -> ax.Axiom:
        first, second = self._random.sample(DATA, 2)
        return self._random.choice(
            (
                ax.Characteristic(first, OWL.FunctionalProperty),
                ax.SubPropertyOf((first,), second),
                ax.Range(first, self._data_range()),
                ax.Domain(first, self._random.choice(self._classes)),
            )
        )

    def _key(self) -> ax.Axiom:
        random = self._random
        properties = [*self._simple, *DATA * 2 * bool(self._data)]
        keys = dict.fromkeys(random.choices(properties, k=random.randint(1, 2)))
        return ax.HasKey(random.choice([ex.THING, *self._classes[:2]]), tuple(keys))

    def _class_axiom(self) -> ax.Axiom:
        random = self._random
        (name, other), kind = random.sample(self._classes, 2), random.random()
        if kind < 0.45:
            return ax.SubClassOf(name, self._expression(3))
        if kind < 0.49:
            return ax.DisjointClasses((name, other))
        if kind < 0.7 and (meaning := self._expression(2)) != name:
            return ax.EquivalentClasses((name, meaning))
        return ax.SubClassOf(self._expression(2), self._expression(1))

    def _assertion(self) -> ax.Axiom:
        random = self._random
        (first, second), kind = random.choices(self._individuals, k=2), random.random()
        stating = ax.PropertyAssertion if kind < 0.85 else ax.NegativeAssertion
        if random.random() < 1.5 * self._data:
            return stating(first, random.choice(DATA), random.choice(self._literals))
        if kind < 0.35:
            return ax.ClassAssertion(first, self._expression(1))
        if kind < 0.9 or first == second:
            return stating(first, self._role(), second)
        return random.choice((ax.SameIndividual, ax.DifferentIndividuals))((first, second))
