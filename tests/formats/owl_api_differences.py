"""Each difference that the OWL API 5.1.9 may find between two files, with its reason.

A pattern is searched for in `- axiom` if the axiom is lost, and in `+ axiom` if it is gained.
"""

import re
from collections import Counter

from benchmarks import owl_api_restating as restating
from benchmarks.owl_api_comparison import Explanation, unexplained

SYNTAXES = ("ofn", "owx", "omn", "obo")
_OBO = "http://purl.obolibrary.org/obo/"
_TAG = r"<http://www.geneontology.org/formats/oboInOwl#"
_LABEL = r"AnnotationAssertion\(<http://www.w3.org/2000/01/rdf-schema#label>"
_TAG_LABEL = (
    rf'{_LABEL} (?:{_TAG}[\w-]+>|<{_OBO}IAO_0(?:000115|000231|00042[457]|100001)>) "[^"]+"\)'
)
_NOTES = r"(?:Annotation\(.*\) )?"

_LABELS_OF_TAGS = Explanation(rf"^. {_TAG_LABEL}", "which tags get a label varies by version")
_REPLACED_BY = Explanation(
    rf'^- AnnotationAssertion\({_NOTES}<{_OBO}IAO_0100001> \S+ "',
    "it reads replaced_by as text, and later versions as an IRI",
    restating.with_iri_as_value,
)

# From the functional syntax, as palo writes it, to each other format.
_WRITTEN = {
    "owx": [],
    "omn": [
        Explanation(
            rf"^- SubClassOf\({_NOTES}\w+\(.*\) \w+\(",
            "it has no frame for an expression",
            restating.as_equivalence,
        ),
        Explanation(
            r"^- \w*ObjectPropert\w+\(.*ObjectInverseOf",
            "nor for an inverse",
            restating.without_inverse,
        ),
        Explanation(r"^- HasKey", "so the expression gets a name", restating.key_of_named_class),
        Explanation(
            r"^- DLSafeRule\((Annotation|.*ObjectPropertyAtom\(ObjectInverseOf)",
            "it reads no annotation on a rule, and no inverse in an atom",
            restating.plain_rule,
        ),
        Explanation(
            r"^- (Declaration|DatatypeDefinition)\(Annotation\(",
            "it reads no annotation on these",
            restating.without_annotations,
        ),
        Explanation(r"^- SameIndividual\(Annotation", "nor on three or more", restating.as_pairs),
    ],
    "obo": [
        Explanation(
            rf'^\+ AnnotationAssertion\({_TAG}id> <(?:(\S+)> "\1|{_OBO}(?:(\S+)_(\S+)> "\2:\3'
            r'|\S+#(\S+)> "\4))"\)',
            "a frame implies its identifier",
        ),
        Explanation(
            rf'^\+ Annotation\({_TAG}hasOBOFormatVersion> "1.4"', "the header needs a version"
        ),
        _LABELS_OF_TAGS,
        Explanation(
            r"^- Declaration\((?!Annotation\()",
            "a clause that uses a name declares it to palo, and only some do to the OWL API",
            restating.uses_of_the_name,
        ),
        Explanation(
            r"^\+ AnnotationAssertion\(<\S+(IAO_0000231|IAO_0100001|#deprecated)> <",
            "an alt_id implies an obsolete term",
            restating.alternative_id,
        ),
        Explanation(
            rf"^- AnnotationAssertion\({_NOTES}<{_OBO}IAO_0100001> \S+ <",
            _REPLACED_BY.reason,
            restating.with_text_as_value,
        ),
        Explanation(rf"^\+ Ontology\(<{_OBO}TEMP>", "it names an ontology that has no name"),
        Explanation(
            rf"^- Version\((?!<{_OBO}(\S+)/\S+/\1\.owl>)",
            "data-version cannot give this version, and it ignores the header of owl-axioms",
        ),
        Explanation(
            r"^- Annotation\((Annotation\(|\S+ (_:"
            r'|<(?!https?:|urn:)|".*"(@|\^\^)|"\s|.*(\s|\\n)"\)$))',
            "no header clause can hold this annotation, so it stands there too",
        ),
    ],
    "rdf": [
        Explanation(
            r"^- (Equivalent\w+|SameIndividual)\(", "RDF has only pairs", restating.as_pairs
        ),
        Explanation(
            r"^- ObjectPropertyAssertion.*InverseOf",
            "RDF turns the assertion round",
            restating.without_inverse,
        ),
        # It misreads the rest, though the triples follow the W3C mapping.
        Explanation(
            r"^- (DifferentIndividuals|DLSafeRule|Annotation)\(Annotation",
            "it drops their annotations",
            restating.without_annotations,
        ),
        Explanation(
            r"^\+ AnnotationAssertion\(\S+ _:",
            "and leaves them on an anonymous individual",
            restating.annotated_axioms,
        ),
        Explanation(
            r"^- DataPropertyRange\(Annotation\(.*\) \S+ Data\w+\(",
            "it reads a data range only once, though an annotation shares it",
            restating.without_annotations,
        ),
        Explanation(r"^\+ DataPropertyRange\(Annotation.*/error#Error", "and then finds an error"),
        Explanation(
            r"^- HasKey\(.* \(ObjectInverseOf\(\S+\) \) \(",
            "it takes an inverse in a key for a name",
            restating.with_inverse_key_as_name,
        ),
    ],
}
_COPY = Explanation(
    r"^\+ (SubClassOf|Sub\w+PropertyOf|EquivalentClasses"
    r"|AnnotationAssertion\(.*<\S+(#label|IAO_0000115|Synonym)>)",
    "palo warns that it adds a plain copy for the tools that ignore owl-axioms",
    restating.original_of_copy,
)

# From an original to the functional syntax.
_READ = {
    "obo": [
        _LABELS_OF_TAGS,
        Explanation(
            r"^- Declaration\(AnnotationProperty\(<http://www.w3.org/\S+#(label|comment|deprecated)>",
            "it declares these, which are built in",
        ),
        _REPLACED_BY,
    ],
    "rdf": [
        Explanation(
            r"^- Declaration\(ObjectProperty",
            "it declares what is transitive, symmetric or an inverse",
            restating.typing_axioms,
        ),
        Explanation(
            r"^- \w+\(.*Object(Intersection|Union|One)Of\(",
            "OWL 2 has no list of one operand or none",
            restating.without_short_lists,
        ),
        Explanation(r"^\+ ClassAssertion\(<\S+-ns#Property>", "it drops a property of no kind"),
        Explanation(r"^\+ AnnotationAssertion\(<\S+-schema#member>", "and rdfs:member"),
    ],
}
_UNDECLARED = [
    Explanation(
        r"^- .*/error#Error",
        "it reads no restriction on an undeclared name, where palo goes by the name's use",
        restating.with_errors_read,
    ),
    Explanation(
        r"^- AnnotationAssertion\(<\S+/owl#\w*[cC]ardinality> _:",
        "and leaves the restriction's number on an anonymous individual",
    ),
    Explanation(
        r"^- AnnotationAssertion",
        "it takes an undeclared property for an annotation property",
        restating.as_kind("ObjectPropertyAssertion", "DataPropertyAssertion"),
    ),
    Explanation(
        r"^- SubAnnotationPropertyOf",
        "and so the declared properties below it",
        restating.as_kind("SubObjectPropertyOf", "SubDataPropertyOf"),
    ),
    Explanation(
        r"^\+ (Equivalent\w+|Disjoint\w+Properties)\(<\S+> <\S+> \)",
        "it drops these between names of unknown kind",
    ),
]
_MISSED = "the original has this annotation, and it misses it there"
_TWO_HEADERS = Explanation(
    r"^- Annotation\(",
    "it merges all headers, where palo leaves the others' annotations on their IRIs",
    restating.as_assertion,
)
BY_FILE = {
    r"/fibo/|pal\.nt|ssn-dul|ssnx|vistavital|OWL-Time-examples|primer\.rdfxml": _UNDECLARED,
    r"OWL-Time-examples|prov-o|qudt|wine\.xml$": [_TWO_HEADERS],
    r"/emmo/": [
        Explanation(
            r"^- ObjectPropertyAssertion\(<\S+/(bibo/status|hasFormat)>",
            "an object property stands in the header, and palo keeps it there",
            restating.as_header_annotation,
        ),
    ],
    r"/emmo/(?!emmo|emax)": [
        Explanation(
            r"^- AnnotationAssertion\(<\S+#(minQ|q)ualifiedCardinality> _:",
            "palo warns that it leaves out these remains of restrictions",
        ),
    ],
    r"Brick|dgu-2006|OWL-Time-examples": [
        Explanation(
            r"^- Annotation\w*\(<\S+(/creator|/intervalContainsMonths)>( <\S+>)? _:",
            "the value is an RDF list, and palo warns that it is left out",
        )
    ],
    r"ssn/(sosa|ssn|ssn-system|ssnx)\.ttl": [Explanation(r"^\+ Annotation\(<\S+/rights>", _MISSED)],
    r"vistavital": [
        Explanation(
            r"^- \w+\((ObjectPropertyChain\( )?ObjectInverseOf\(_:\)"
            r"|^- SubClassOf\(<\S+/error#Error",
            "palo warns that it leaves out anonymous properties and their ranges",
        )
    ],
    r"primer\.rdfxml": [
        Explanation(
            r"^. HasKey.*/hasSSN>|^- ClassAssertion\(<\S+#DataProperty>",
            "the key's type is misspelt as owl:DataProperty",
        ),
    ],
    r"FinancialDates": [
        Explanation(
            r"^- (FunctionalObjectProperty\(\S+/hasAcquisitionDate>"
            r"|.*Object\w+\(\S+ \S+/CombinedDateTime>)"
            r"|^\+ .*Data\w+\(\S+ \S+/CombinedDateTime>",
            "it takes an undeclared datatype for a class, and so data properties for object ones",
        )
    ],
    r"periodictable": [Explanation(r"^\+ Annotation\(<\S+#versionInfo>", _MISSED)],
    r"qudt": [
        Explanation(r"^. Ontology\(<\S+/schema/(qudt|datatype)>", "it goes by a stray versionIRI"),
        Explanation(
            r"^- Sub\w+PropertyOf",
            "these link properties of two kinds, which OWL forbids; palo goes by the first",
            restating.as_kind("SubAnnotationPropertyOf", "SubDataPropertyOf"),
        ),
        Explanation(
            r"^- .*Object\w+\((\S+ \S+#(HTML|string)>|0 \S+/rationale>)",
            "it takes rdf:HTML for a class and some data properties for object ones",
            restating.with_data_property,
        ),
    ],
    r"prov-o": [
        Explanation(r"^. Ontology\(<\S+/prov(-o)?#>", "of two headers, each takes another"),
        Explanation(
            r"^- AnnotationPropertyRange\(<\S+(wasRevisionOf|specializationOf)>",
            "each is declared as two kinds of property",
            restating.as_kind("ObjectPropertyRange"),
        ),
    ],
    r"/time\.": [
        Explanation(
            r"^\+ DatatypeDefinition\(<\S+#general(Day|Month|Year)>"
            r"|^- AnnotationAssertion\(<\S+#pattern> _:",
            "it misses a datatype restriction that is stated of a name",
        )
    ],
    r"liebig/(30|31|7)": [
        Explanation(
            r"^- (Annotation|Class)Assertion\(<\w+>"
            r"|^\+ (Annotation|Class)Assertion\(<\S+/reasoner-eval/\w+>",
            "it does not resolve the names of elements that have no namespace",
        )
    ],
    r"every_tag": [
        Explanation(
            r"^\+ (AnnotationAssertion\(\S+#(intersection|union)_of> \S+#(both|either)>"
            r"|SubObjectPropertyOf\((\S+#both> \S+|\S+ \S+#either>)\)"
            r"|SubAnnotationPropertyOf\(\S+#noted_by>|AnnotationAssertion\(\S+Id> \S+#near>)",
            "it ignores these tags of relations",
        ),
        Explanation(
            r"^\+ AnnotationAssertion\(Annotation\(Annotation\(",
            "and the description of a reference",
            restating.without_inner_annotations,
        ),
        Explanation(r'^- .*"PMID:1"', "the same definition, without that description"),
    ],
    r"annotated\.obo": [
        Explanation(
            r"^. Version\(|^. AnnotationAssertion\(.*/annotated\.owl#",
            "it puts OBO's namespace before an ontology's name even if that is a full IRI",
        )
    ],
}


def differences(name: str, syntax: str, original: Counter, copies: dict, warned: dict) -> list[str]:
    """`copies` has the axioms for each extension and number of imports; `warned`, palo's words."""
    reference = copies["ofn", 0]
    given = _READ.get(syntax if syntax in SYNTAXES else "rdf", [])
    given = given + [each for key, own in BY_FILE.items() if re.search(key, name) for each in own]
    found = [f"ofn: {each}" for each in unexplained(original, reference, given)]
    for (extension, imports), axioms in copies.items():
        given = [] if extension == "ofn" else _WRITTEN.get(extension, _WRITTEN["rdf"])
        given = given + [_COPY] * ("and a copy without" in warned[extension])
        # One parser reads both OBO files, so what it ignores in OBO makes no difference.
        left = unexplained(original if extension == syntax == "obo" else reference, axioms, given)
        found += [f"{extension}, {imports} imports: {each}" for each in left]
    return found
