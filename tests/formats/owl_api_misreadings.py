"""Where the OWL API 5.1.9 reads an original otherwise than palo, by a pattern for the file's path.

`owl_api_differences.py` says how the patterns are matched.
"""

from benchmarks import owl_api_restating as restating
from benchmarks.owl_api_comparison import Explanation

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
            r"^- Annotation\w*\(<\S+(#creator|/intervalContainsMonths)>( <\S+>)? _:",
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
    r"soda_hall": [
        Explanation(r"^\+ AnnotationAssertion\(<\S+-ns#(has|is)", "it drops made-up names in rdf:")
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
