"""The deterministic rules: unfolding, conjunction, `only`, unit clauses, edges and merging."""

from palo_cli.dl.tableau.concepts import (
    AND,
    AT_LEAST,
    ATOM,
    NOT_ATOM,
    ONLY,
    OR,
    TOP,
    Concept,
    Loop,
    Nominal,
)
from palo_cli.dl.tableau.graph import Clash, Graph, Node, Why, survivor
from palo_cli.dl.tableau.knowledge import Knowledge
from palo_cli.dl.tableau.roles import Role
from palo_cli.model.terms import Term


class Expansion(Graph):
    def __init__(self, knowledge: Knowledge):
        super().__init__()
        self.knowledge = knowledge
        self.forms = knowledge.concepts.forms
        self.individuals: dict[Term, Node] = {}

    def new_root(self) -> Node:
        root = self.new_node(None, 0)
        self._attach(root)
        return root

    def individual(self, name: Term) -> tuple[Node, Why]:
        if name not in self.individuals:
            self.put(self.individuals, name, root := self.new_root())
            if self.knowledge.concepts.nominals:
                self.add(root, self.knowledge.concepts.atom(Nominal(name)), 0)
        return survivor(self.individuals[name])

    def propagate(self) -> None:
        fresh, forms, add = self.fresh, self.forms, self.add
        terminology, clauses_with = self.knowledge.terminology, self.knowledge.concepts.clauses_with
        unfolding, pairs = terminology.unfolding, terminology.pairs
        about_order = self.knowledge.chains.atoms
        while fresh:
            node, concept = fresh.pop()
            if not node.alive:
                continue
            label, form = node.label, forms[concept]
            why, kind = label[concept], form.kind
            for clause in clauses_with[concept ^ 1]:
                if clause in label:
                    self._narrow(node, clause)
            if kind <= NOT_ATOM:
                for each in unfolding.get(concept, ()):
                    add(node, each, why)
                if concept in pairs:
                    self._unfold_pairs(node, pairs[concept], why)
                if about_order and (node.is_data or concept in about_order):
                    self.push(self.reordered, node)
                if node.is_data:
                    self.wake(node)
                elif type(form.meaning) is Nominal and kind == ATOM:
                    target, merged = self.individual(form.meaning.individual)
                    self.merge(node, target, why | merged)
                elif type(form.meaning) is Loop and kind == ATOM:
                    self.connect(node, form.meaning.role, node, why)
            elif kind == AND:
                for each in form.members:
                    add(node, each, why)
            elif kind == OR:
                if not self._narrow(node, concept):
                    self.push(node.clauses, concept)
                    self.wake(node)
            else:
                self._restrict(node, concept, why)

    def connect(self, source: Node, role: Role, target: Node, why: Why) -> None:
        for each in self.knowledge.roles.above(role):
            self._arc(source, each, target, why)
            self._arc(target, each ^ 1, source, why)

    def merge(self, first: Node, second: Node, why: Why) -> None:
        """A root absorbs another node, and an older node a younger one, so trees stay trees."""
        if first is second:
            return
        kept, lost = sorted((first, second), key=lambda at: (at.parent is not None, at.number))
        self.prune(lost)
        self.change(lost, "merged", (kept, why))
        for group, reason in lost.groups.items():
            self.join(kept, group, reason | why)
        for concept, reason in lost.label.items():
            self.add(kept, concept, reason | why)
        for role, arcs in list(lost.out.items()):
            for other, reason in list(arcs.items()):
                if other.alive or other is lost:
                    self.connect(kept, role, kept if other is lost else other, reason | why)

    def _unfold_pairs(self, node: Node, partners: dict[Concept, list[Concept]], why: Why) -> None:
        label = node.label
        for partner in sorted(partners.keys() & label.keys()):
            for each in partners[partner]:
                self.add(node, each, why | label[partner])

    def _narrow(self, node: Node, clause: Concept) -> bool:
        """Add the last member that is left of a clause. Says whether the clause now holds."""
        label = node.label
        why, left = label[clause], None
        for member in self.forms[clause].members:
            if member in label:
                return True
            if member ^ 1 in label:
                why |= label[member ^ 1]
            elif left is None:
                left = member
            else:
                return False
        if left is None:
            raise Clash(why)
        self.add(node, left, why)
        return True

    def _restrict(self, node: Node, concept: Concept, why: Why) -> None:
        form = self.forms[concept]
        if form.kind == ONLY:
            reach = self.knowledge.universals.reach(concept)
            for each in reach.implied:
                self.add(node, each, why)
            for role, carried in reach.carried.items():
                self.push(node.universals.setdefault(role, []), (carried, why))
                for neighbour, reason in node.neighbours(role):
                    for each in carried:
                        if each not in neighbour.label:
                            self.add(neighbour, each, why | reason)
            return
        filler = self.forms[form.filler]
        if (form.kind, form.number, filler.kind) == (AT_LEAST, 1, ATOM) and (
            type(filler.meaning) is Nominal
        ):
            target, merged = self.individual(filler.meaning.individual)
            self.connect(node, form.role, target, why | merged)
            return
        self.wake(node)
        if form.kind == AT_LEAST:
            self.push(node.demands, concept)
            # An edge would bring these anyway, but a blocked node never gets the edge.
            for each in self.knowledge.domain(form.role):
                self.add(node, each, why)
        else:
            self.push(node.limits, concept)
            if node.next_demand and self.knowledge.has_large_numbers:
                self.change(node, "next_demand", 0)

    def _arc(self, source: Node, role: Role, target: Node, why: Why) -> None:
        knowledge = self.knowledge
        arcs = source.out.setdefault(role, {})
        if target in arcs:
            return
        self.put(arcs, target, why)
        if role in knowledge.chains.roles:
            self.push(self.reordered, source)
        if not target.attached and knowledge.looks_back(role):
            self._attach(target)
        for each in knowledge.terminology.domains.get(role, ()):
            self.add(source, each, why)
        for carried, reason in source.universals.get(role, ()):
            for each in carried:
                self.add(target, each, why | reason)
        if source.limits or not target.attached:
            self.wake(source)
        if source is target:
            if role in knowledge.roles.irreflexive:
                raise Clash(why)
            if role in knowledge.concepts.loops:
                self.add(source, knowledge.concepts.loops[role], why)
        for disjoint in knowledge.roles.disjoint.get(role, ()):
            for other, reason in source.neighbours(disjoint):
                self.separate([target, other], why | reason)

    def _attach(self, node: Node) -> None:
        self.change(node, "attached", True)
        self.wake(node)
        self.fresh += [(node, concept) for concept in node.label]
        for concept in self.knowledge.terminology.everywhere:
            self.add(node, concept, node.label[TOP])
