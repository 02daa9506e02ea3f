"""Slips in a thesaurus in Turtle."""

from benchmarks.mutations.slips import Slip

_T = r"(?:<[^>\s]+>|\w*:[\w-]+)"
_CONCEPT = rf"(?m)^({_T}) a skos:Concept;\s+skos:broader ({_T});"
_LABEL = r'skos:prefLabel ("[^"]+")@en'
SKOS = (
    Slip("second preferred label", _LABEL, r'\g<0>, "Other"@en'),
    Slip("alternative label repeats it", _LABEL, r"\g<0>; skos:altLabel \1@en"),
    Slip("hidden label repeats it", _LABEL, r"\g<0>; skos:hiddenLabel \1@en"),
    Slip("empty label", _LABEL, 'skos:prefLabel ""@en'),
    Slip(
        "no preferred label",
        rf"(?m)^({_T} a skos:Concept;\s+skos:broader {_T};\s+)skos:prefLabel",
        r"\1skos:altLabel",
    ),
    Slip("broader than itself", _CONCEPT, r"\g<0> skos:broader \1;"),
    Slip("both broader and narrower", _CONCEPT, r"\g<0> skos:narrower \2;"),
    Slip("related to its parent", _CONCEPT, r"\g<0> skos:related \2;"),
    Slip("related to itself", _CONCEPT, r"\g<0> skos:related \1;"),
    Slip("link to nothing", _CONCEPT, r"\1 a skos:Concept; skos:broader \g<2>0;"),
    Slip("link in quotes", _CONCEPT, r'\1 a skos:Concept; skos:broader "\2";'),
    Slip("concept and scheme", _CONCEPT, r"\g<0> a skos:ConceptScheme;"),
    Slip("concept as a scheme", _CONCEPT, r"\g<0> skos:inScheme \2;"),
    Slip(
        "exact and broad match",
        _CONCEPT,
        r"\g<0> skos:exactMatch <urn:x>; skos:broadMatch <urn:x>;",
    ),
    Slip("misspelt SKOS property", "skos:narrower", "skos:narower"),
    Slip("wrong case in a SKOS property", "skos:altLabel", "skos:altlabel"),
    Slip("top concept with a parent", _CONCEPT, r"\g<0> skos:topConceptOf \2;"),
    Slip("hasTopConcept on a concept", _CONCEPT, r"\g<0> skos:hasTopConcept \2;"),
    Slip("member on a concept", _CONCEPT, r"\g<0> skos:member \2;"),
    Slip("concept and collection", _CONCEPT, r"\g<0> a skos:Collection;"),
    Slip("class for a property", _CONCEPT, r"\g<0> skos:Concept \2;"),
    Slip("property for a class", _CONCEPT, r"\1 a skos:Concept, skos:broader; skos:broader \2;"),
    Slip("match in quotes", _CONCEPT, r'\g<0> skos:exactMatch "http://example.org/a";'),
    Slip("match with itself", _CONCEPT, r"\g<0> skos:exactMatch \1;"),
    Slip("label that is a concept", _CONCEPT, r"\g<0> skos:altLabel \2;"),
    Slip("notation with a language", _CONCEPT, r'\g<0> skos:notation "12.3"@en;'),
    Slip("line break in a label", _LABEL, r'skos:prefLabel "Two\\nlines"@en'),
    Slip("term of the SKOS draft", _CONCEPT, r"\g<0> skos:subject \2;"),
    Slip("labels that differ in the tag's case", _LABEL, r'\g<0>, "Other"@EN'),
    Slip(
        "broader with a class of SKOS", _CONCEPT, r"\1 a skos:Concept; skos:broader skos:Concept;"
    ),
    Slip("scheme in quotes", _CONCEPT, r'\g<0> skos:inScheme "PhySH";'),
    Slip("space around an alternative label", _LABEL, r'\g<0>; skos:altLabel " Other"@en'),
    Slip("number as a label", _LABEL, r"\g<0>; skos:altLabel 42"),
    Slip("memberList that is no list", _CONCEPT, r"\g<0> skos:memberList \2;"),
    Slip(
        "broad and narrow match",
        _CONCEPT,
        r"\g<0> skos:broadMatch <urn:x>; skos:narrowMatch <urn:x>;",
    ),
    Slip("address without http", _CONCEPT, r"\g<0> skos:exactMatch <www.example.org/1>;"),
)
