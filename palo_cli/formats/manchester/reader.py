"""Reads the frames of the Manchester syntax."""

from collections import defaultdict
from collections.abc import Iterator

from palo_cli.formats.manchester.expressions import ExpressionReader
from palo_cli.formats.owl_syntax.tokens import END, QUOTED, Tokens, token_pattern
from palo_cli.formats.sources import Source
from palo_cli.model.errors import did_you_mean
from palo_cli.model.terms import Term, address, is_iri, is_literal
from palo_cli.owl.manchester.keywords import FRAMES, KEYWORDS, LISTS, OTHER_SECTIONS, SECTIONS
from palo_cli.owl.structure import CHARACTERISTICS, SIGNATURES, Argument, OwlObject

_TOKEN = token_pattern(
    rf'{QUOTED}|[<>]=|<(?![-+0-9"])[^<>\s]*>|\^\^|->|@?[^\s()\[\]{{}},<>"=^@#?]+'
)
_WHOLE_LISTS = ("DisjointUnionOf:", "HasKey:", "SubPropertyChain:")


def read_manchester(source: Source) -> Iterator[OwlObject]:
    return _Reader(Tokens(source, _TOKEN)).document()


def embedded_frames(text: str, source: Source) -> Iterator[OwlObject]:
    """The objects of frames that stand in another document, as in the macros of OBO."""
    return _Reader(Tokens(source, _TOKEN, text)).document()


class _Reader:
    def __init__(self, tokens: Tokens):
        self._tokens = tokens
        self._kinds: defaultdict[str, set[Term]] = defaultdict(set)
        for kind, name in tokens.source.imported_kinds:
            self._kinds[kind].add(name)
        self._read = ExpressionReader(tokens, self._kinds)

    def document(self) -> Iterator[OwlObject]:
        tokens, read = self._tokens, self._read
        yield self._header()
        self._note_data_entities()
        while tokens.next != END:
            keyword, line = tokens.next, tokens.line
            if tokens.accept("Import:"):
                yield read.make("Import", line, read.name("an IRI"))
            elif keyword == "Annotations:":
                yield from self._annotations()
            elif keyword in FRAMES:
                yield from self._frame(FRAMES[tokens.take()])
            elif keyword in LISTS:
                yield self._list(LISTS[tokens.take()], line)
            elif tokens.accept("Rule:"):
                yield self._rule(line)
            else:
                hint = did_you_mean(keyword, KEYWORDS - {keyword})
                raise tokens.unexpected("a frame such as Class:, or a section of this frame", hint)

    def _header(self) -> OwlObject:
        tokens = self._tokens
        while tokens.accept("Prefix:"):
            if not tokens.next.endswith(":"):
                raise tokens.unexpected("a prefix and a colon")
            tokens.names.declare(tokens.take()[:-1], tokens.full_iri())
        names: list[Term] = []
        line = tokens.line
        if tokens.accept("Ontology:"):
            while len(names) < 2 and ":" in tokens.next and tokens.next not in KEYWORDS:
                names.append(self._read.name())
        home = address(names[0]) if names else tokens.source.base
        tokens.names.default_to(home if home.endswith(("#", "/")) else f"{home}#")
        return self._read.make("Ontology", line, *names)

    def _note_data_entities(self) -> None:
        """Look ahead, since a frame may use a data property before its own frame."""
        ahead = Tokens(self._tokens.source, _TOKEN, self._tokens.text)
        while ahead.next != END:
            if (keyword := ahead.take()) in ("DataProperty:", "Datatype:"):
                ahead.names = self._tokens.names
                if ahead.next != "Annotations:":
                    self._kinds[FRAMES[keyword]].add(ahead.name("a name"))

    def _annotations(self) -> list[OwlObject]:
        if not self._tokens.accept("Annotations:"):
            return []
        return self._read.nested(lambda: self._read.separated(self._annotation))

    def _annotation(self) -> OwlObject:
        notes, line, read = self._annotations(), self._tokens.line, self._read
        return read.make("Annotation", line, *notes, read.name("a property"), read.value())

    def _frame(self, entity: str) -> Iterator[OwlObject]:
        tokens, read = self._tokens, self._read
        notes, line = self._annotations(), tokens.line
        subject = self._item({"Class": "class", "ObjectProperty": "object"}.get(entity, "iri"))
        if isinstance(subject, str) and is_iri(subject):
            yield read.make("Declaration", line, *notes, read.make(entity, line, subject))
        while True:
            if tokens.next == "Annotations:":
                for note in self._annotations():
                    predicate, value = note.arguments
                    parts = *note.annotations, predicate, subject, value
                    yield read.make("AnnotationAssertion", note.line, *parts)
            elif tokens.next in (*SECTIONS[entity], *OTHER_SECTIONS.get(entity, ())):
                yield from self._section(entity, tokens.take(), subject)
            else:
                return

    def _section(self, entity: str, section: str, subject: Argument) -> list[OwlObject]:
        def axiom() -> OwlObject:
            notes, line = self._annotations(), self._tokens.line
            kind, arguments = self._entry(entity, section, subject)
            return self._read.make(kind, line, *notes, *arguments)

        return [axiom()] if section in _WHOLE_LISTS else self._read.separated(axiom)

    def _entry(self, entity: str, section: str, subject: Argument) -> tuple[str, list[Argument]]:
        tokens, read, line = self._tokens, self._read, self._tokens.line
        match section:
            case "DisjointUnionOf:":
                return "DisjointUnion", [subject, *read.separated(read.description)]
            case "HasKey:":
                return "HasKey", [subject, *self._keys(line)]
            case "SubPropertyChain:":
                chain = read.make("ObjectPropertyChain", line, *read.separated(read.property, "o"))
                return "SubObjectPropertyOf", [chain, subject]
            case "Characteristics:":
                allowed = CHARACTERISTICS if entity == "ObjectProperty" else ("Functional",)
                if tokens.next not in allowed:
                    raise tokens.unexpected("a characteristic", did_you_mean(tokens.next, allowed))
                return tokens.take() + entity, [subject]
            case "Types:":
                return "ClassAssertion", [read.description(), subject]
            case "Facts:":
                sign = "Negative" if tokens.accept("not") else ""
                role, value = read.property(), read.value()
                family = "Data" if is_literal(value) else "Object"
                return f"{sign}{family}PropertyAssertion", [role, subject, value]
            case "SuperClassOf:":
                return "SubClassOf", [read.description(), subject]
            case "SuperPropertyOf:":
                return f"Sub{entity}Of", [read.property(), subject]
        kind = SECTIONS[entity][section]
        return kind, [subject, self._item(SIGNATURES[kind][-1])]

    def _keys(self, line: int) -> list[OwlObject]:
        read = self._read
        keys = [read.property()]
        # The grammar puts nothing between keys, and the OWL API a comma.
        while self._tokens.accept(",") or self._tokens.next not in KEYWORDS - {"inverse"} | {END}:
            keys.append(read.property())
        return [
            read.make("ObjectKeys", line, *(key for key in keys if not read.is_data_property(key))),
            read.make("DataKeys", line, *filter(read.is_data_property, keys)),
        ]

    def _list(self, kind: str, line: int) -> OwlObject:
        notes = self._annotations()
        members = self._read.separated(lambda: self._item(SIGNATURES[kind][0]))
        if any(map(self._read.is_data_property, members)):
            kind = kind.replace("Object", "Data")
        return self._read.make(kind, line, *notes, *members)

    def _rule(self, line: int) -> OwlObject:
        read, notes = self._read, self._annotations()
        body = [] if self._tokens.next == "->" else read.separated(read.atom)
        self._tokens.expect("->")
        head = [] if self._tokens.next in (*KEYWORDS, END) else read.separated(read.atom)
        halves = read.make("Body", line, *body), read.make("Head", line, *head)
        return read.make("DLSafeRule", line, *notes, *halves)

    def _item(self, sort: str) -> Argument:
        match sort.rstrip("+"):
            case "class" | "range":
                return self._read.description(data=sort == "range")
            case "object":
                return self._read.property()
        return self._read.name()
