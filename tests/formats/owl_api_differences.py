"""Each difference that the OWL API 5.1.9 may find between two files, with its reason.

A pattern is searched for in `- axiom` if the axiom is lost, and in `+ axiom` if it is gained.
"""

import re
from collections import Counter

from benchmarks import owl_api_restating as restating
from benchmarks.owl_api_comparison import Explanation, unexplained
from tests.formats.owl_api_misreadings import BY_FILE

SYNTAXES = ("ofn", "owx", "omn", "obo")
_OBO = "http://purl.obolibrary.org/obo/"
_TAG = r"<http://www.geneontology.org/formats/oboInOwl#"
_LABEL = r"AnnotationAssertion\(<http://www.w3.org/2000/01/rdf-schema#label>"
_TAG_LABEL = (
    rf'{_LABEL} (?:{_TAG}[\w-]+>|<{_OBO}IAO_0(?:000115|000231|00042[457]|100001)>) "[^"]+"\)'
)
_NOTES = r"(?:Annotation\(.*\) )?"

_LABELS_OF_TAGS = Explanation(rf"^. {_TAG_LABEL}", "which tags get a label varies by version")
_QUALIFIERS = Explanation(
    rf"^. .*Annotation\({_TAG}http",
    "it takes the IRI of a qualifier for a tag",
    restating.with_qualifiers_as_iris,
)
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
        _QUALIFIERS,
        Explanation(
            r"^- Declaration\((?!Annotation\()",
            "a clause that uses a name declares it to palo, and only some do to the OWL API",
            restating.uses_of_the_name,
            excuses_them=False,
        ),
        Explanation(
            r"^\+ AnnotationAssertion\(<\S+(IAO_0000231|IAO_0100001|#deprecated)> <",
            "an alt_id implies an obsolete term",
            restating.alternative_id,
            excuses_them=False,
        ),
        Explanation(
            rf"^- AnnotationAssertion\({_NOTES}<{_OBO}IAO_0100001> \S+ <",
            _REPLACED_BY.reason,
            restating.with_text_as_value,
        ),
        Explanation(
            rf"^\+ AnnotationAssertion\({_TAG}hasOBONamespace>",
            "a frame without a namespace gets the default one",
            restating.default_namespace,
            excuses_them=False,
        ),
        Explanation(
            rf"^- AnnotationAssertion\({_TAG}hasAlternativeId>",
            "it ignores the alt_id of a relation",
            restating.declared_relation,
            excuses_them=False,
        ),
        Explanation(
            rf"^\+ Version\(<{_OBO}http",
            "it garbles a data-version that is an IRI, which later versions write themselves",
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
            excuses_them=False,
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
    excuses_them=False,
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
        _QUALIFIERS,
        Explanation(rf"^- Declaration\(AnnotationProperty\({_TAG}http", _QUALIFIERS.reason),
    ],
    "rdf": [
        Explanation(
            r"^- Declaration\(ObjectProperty",
            "it declares what is transitive, symmetric or an inverse",
            restating.typing_axioms,
            excuses_them=False,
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


def differences(name: str, syntax: str, original: Counter, copies: dict, warned: dict) -> list[str]:
    """`copies` has the axioms for each extension and number of imports; `warned`, palo's words."""
    reference = copies["ofn", 0]
    misread = [each for key, own in BY_FILE.items() if re.search(key, name) for each in own]
    given = _READ.get(syntax if syntax in SYNTAXES else "rdf", []) + misread
    found = [f"ofn: {each}" for each in unexplained(original, reference, given)]
    for (extension, imports), axioms in copies.items():
        given = [] if extension == "ofn" else _WRITTEN.get(extension, _WRITTEN["rdf"])
        given = given + [_COPY] * ("and a copy without" in warned[extension])
        if extension == syntax == "obo":
            # One parser reads both, so what it ignores in OBO makes no difference.
            left = unexplained(original, axioms, given + misread)
        else:
            left = unexplained(reference, axioms, given)
        found += [f"{extension}, {imports} imports: {each}" for each in left]
    return found
