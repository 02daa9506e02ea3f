"""Runs the reasoner Konclude (https://github.com/konclude/Konclude) on axioms."""

import shutil
import subprocess
from collections import defaultdict
from dataclasses import replace
from itertools import permutations, starmap
from pathlib import Path
from xml.etree import ElementTree

from palo_cli.model.graphs import reachable
from palo_cli.model.terms import Term, iri, is_literal, local_name
from palo_cli.owl.normal_form import axioms as ax
from palo_cli.owl.normal_form import expressions as ex
from palo_cli.owl.normal_form.axioms import roles_of

KONCLUDE = shutil.which("Konclude")

_KEYWORDS = {
    ex.And: "{}IntersectionOf",
    ex.Or: "{}UnionOf",
    ex.Not: "{}ComplementOf",
    ex.Some: "{}SomeValuesFrom",
    ex.Only: "{}AllValuesFrom",
    ex.HasValue: "{}HasValue",
    ex.OneOf: "{}OneOf",
    ex.HasSelf: "ObjectHasSelf",
    ex.Inverse: "ObjectInverseOf",
    ax.Domain: "{}PropertyDomain",
    ax.Range: "{}PropertyRange",
    ax.SubPropertyOf: "Sub{}PropertyOf",
    ax.InverseProperties: "InverseObjectProperties",
    ax.DisjointProperties: "Disjoint{}Properties",
}


def functional_syntax(ontology: ax.Ontology) -> str:
    roles = dict.fromkeys(role for axiom in ontology.axioms for role in roles_of(axiom))
    lines = [f"Declaration(Class({name}))" for name in ontology.classes]
    lines += [
        f"Declaration({_sort(role)}Property({getattr(role, 'name', role)}))" for role in roles
    ]
    return "\n".join(["Ontology(<urn:test>", *lines, *map(_spelled, ontology.axioms), ")\n"])


def classification(source: Path, target: Path) -> list[object]:
    return [KONCLUDE, "classification", "-w", "2", "-i", source, "-o", target]


def usual_subsumers(ontology: ax.Ontology, scratch: Path, seconds: float) -> dict[Term, set[Term]]:
    """The first answer that comes twice. On some inputs, a few runs in a thousand give another."""
    answers: list[dict[Term, set[Term]]] = []
    while (answer := subsumers(ontology, scratch, seconds)) not in answers:
        answers.append(answer)
    return answer


def subsumers(ontology: ax.Ontology, scratch: Path, seconds: float = 20) -> dict[Term, set[Term]]:
    """Definitions are given as two inclusions: Konclude 0.7 misreads `B = J or not B`."""
    axioms = []
    for axiom in ontology.axioms:
        is_definition = isinstance(axiom, ax.EquivalentClasses)
        axioms += starmap(ax.SubClassOf, permutations(axiom.members)) if is_definition else [axiom]
    source, target = scratch / "konclude.ofn", scratch / "konclude.owx"
    source.write_text(functional_syntax(replace(ontology, axioms=dict.fromkeys(axioms, ()))))
    target.unlink(missing_ok=True)
    command = list(map(str, classification(source, target)))
    said = subprocess.run(command, capture_output=True, text=True, timeout=seconds, check=True)
    if "inconsistent" in said.stdout:
        return {name: {ex.NOTHING} for name in ontology.classes}
    return read_subsumers(target, ontology.classes)


def read_subsumers(path: Path, classes: tuple[Term, ...]) -> dict[Term, set[Term]]:
    parents = defaultdict(set)
    for axiom in ElementTree.parse(path).getroot():
        names = [iri(each.get("IRI", "")) for each in axiom]
        if axiom.tag.endswith("SubClassOf"):
            parents[names[0]].add(names[1])
        elif axiom.tag.endswith("EquivalentClasses"):
            for name in names:
                parents[name].update(names)
    return closed(parents, classes)


def closed(parents: dict[Term, set[Term]], classes: tuple[Term, ...]) -> dict[Term, set[Term]]:
    """All the subsumers of each class; only Nothing for an unsatisfiable one."""
    found = {name: reachable(parents, [name, ex.THING]) for name in classes}
    return {name: {ex.NOTHING} if ex.NOTHING in above else above for name, above in found.items()}


def _spelled(part: object) -> str:
    match part:
        case str() | int():
            return str(part)
        case tuple():
            return " ".join(map(_spelled, part))
        case ex.DataProperty(name) | ex.Datatype(name, ()) | ex.And((name,)) | ex.Or((name,)):
            return _spelled(name)
        case ex.Datatype(name, facets):
            return f"DatatypeRestriction({name} {_spelled(facets)})"
        case ex.OneOf(members) if is_literal(members[0]):
            return f"DataOneOf({_spelled(members)})"
        case ex.Cardinality(bound, number, on, filler):
            keyword = f"{_sort(on)}{bound.removesuffix('ly').title()}Cardinality"
            return f"{keyword}({_spelled((number, on, filler))})"
        case ax.Characteristic(on, kind):
            keyword = local_name(kind).replace("Property", f"{_sort(on)}Property")
            return f"{keyword}({_spelled(on)})"
        case ax.ClassAssertion(individual, expression):
            return f"ClassAssertion({_spelled((expression, individual))})"
        case ax.PropertyAssertion(subject, on, value):
            return f"{_sort(on)}PropertyAssertion({_spelled((on, subject, value))})"
        case ax.NegativeAssertion(subject, on, value):
            return f"Negative{_spelled(ax.PropertyAssertion(subject, on, value))}"
        case ax.SubPropertyOf((_, _, *_) as chain, sup):
            return f"SubObjectPropertyOf(ObjectPropertyChain({_spelled(chain)}) {_spelled(sup)})"
        case ax.Rule(body, head):
            return f"DLSafeRule(Body({_atoms(body)}) Head({_atoms(head)}))"
        case ax.HasKey(owner, keys):
            objects, data = (tuple(k for k in keys if _sort(k) == s) for s in ("Object", "Data"))
            return f"HasKey({_spelled(owner)} ({_spelled(objects)}) ({_spelled(data)}))"
    keyword = _KEYWORDS.get(type(part), type(part).__name__)
    sort = _sort(getattr(part, "property", ""))
    return f"{keyword.format(sort)}({_spelled(tuple(vars(part).values()))})"


def _atoms(atoms: tuple[ax.Atom, ...]) -> str:
    spelled = []
    for atom in atoms:
        names = (f"Variable({a[1:]})" if ax.is_variable(a) else a for a in ax.arguments_of(atom))
        if isinstance(atom, ax.ClassAssertion):
            spelled.append(f"ClassAtom({_spelled((atom.expression, *names))})")
        elif isinstance(atom, ax.PropertyAssertion):
            spelled.append(
                f"{_sort(atom.property)}PropertyAtom({_spelled((atom.property, *names))})"
            )
        else:
            spelled.append(f"{type(atom).__name__}Atom({_spelled(tuple(names))})")
    return " ".join(spelled)


def _sort(role: ex.Property) -> str:
    return "Data" if isinstance(role, ex.DataProperty) else "Object"
