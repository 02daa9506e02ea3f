"""Slips in functional syntax."""

from benchmarks.mutations.slips import Slip

_I = r"(<[^>\s]+>)"
_EXISTS = rf"ObjectSomeValuesFrom\({_I} {_I}\)"
_UNDER = rf"SubClassOf\({_I} {_I}\)"
_RANGE = rf"ObjectPropertyRange\({_I} {_I}\)"
FUNCTIONAL = (
    Slip("property and filler swapped", _EXISTS, r"ObjectSomeValuesFrom(\2 \1)"),
    Slip("data restriction on an object property", _EXISTS, r"DataSomeValuesFrom(\1 xsd:string)"),
    Slip("hasValue with a class", _EXISTS, r"ObjectHasValue(\1 \2)"),
    Slip(
        "facet of another datatype",
        _EXISTS,
        r'DataSomeValuesFrom(<urn:d> DatatypeRestriction(xsd:int xsd:length "2"^^xsd:int))',
    ),
    Slip("misspelt filler", rf"(ObjectSomeValuesFrom\({_I} <[^>]+)\w>", r"\1>"),
    Slip("missing operand", _EXISTS, r"ObjectSomeValuesFrom(\1)", alone=True),
    Slip("misspelt keyword", "SubClassOf", "SubclassOf", alone=True),
    Slip(
        "counting a transitive property",
        rf"TransitiveObjectProperty\({_I}\)",
        r"\g<0> SubClassOf(owl:Thing ObjectMaxCardinality(9 \1))",
    ),
    Slip(
        "functional and transitive",
        rf"TransitiveObjectProperty\({_I}\)",
        r"\g<0> FunctionalObjectProperty(\1)",
    ),
    Slip("object property with an XSD range", _RANGE, r"ObjectPropertyRange(\1 xsd:decimal)"),
    Slip("range and property swapped", _RANGE, r"ObjectPropertyRange(\2 \1)"),
    Slip(
        "a range that is empty",
        _RANGE,
        r"\g<0> ObjectPropertyRange(\1 ObjectComplementOf(\2))",
        alone=True,
    ),
    Slip(
        "subproperty cycle",
        rf"SubObjectPropertyOf\({_I} {_I}\)",
        r"\g<0> SubObjectPropertyOf(\2 \1)",
        alone=True,
    ),
    Slip("assertion for a subclass", _UNDER, r"ClassAssertion(\2 \1)"),
    Slip("disjoint with its parent", _UNDER, r"\g<0> DisjointClasses(\1 \2)", alone=True),
    Slip("under Nothing", _UNDER, r"SubClassOf(\1 owl:Nothing)", alone=True),
    Slip(
        "class and individual swapped",
        rf"ClassAssertion\((<[^>]+Country>) {_I}\)",
        r"ClassAssertion(\2 \1)",
    ),
    Slip("member twice", rf"DifferentIndividuals\({_I}", r"\g<0> \1", alone=True),
    Slip(
        "declared as two kinds",
        rf"Declaration\(ObjectProperty\({_I}\)\)",
        r"\g<0> Declaration(DataProperty(\1))",
    ),
    Slip("ill-formed number", r'(rdfs:label <[^>]+>) "\w+"@pt', r'\1 "1,5"^^xsd:decimal'),
    Slip("equivalent to one class", _UNDER, r"EquivalentClasses(\1)", alone=True),
    Slip("three operands of SubClassOf", _UNDER, r"SubClassOf(\1 \2 owl:Thing)", alone=True),
    Slip("Thing as a subclass", _UNDER, r"SubClassOf(owl:Thing \1)", alone=True),
    Slip("subproperty axiom for classes", _UNDER, r"SubObjectPropertyOf(\1 \2)"),
    Slip("SameIndividual for classes", _UNDER, r"SameIndividual(\1 \2)"),
    Slip("subclass as an annotation", _UNDER, r"AnnotationAssertion(rdfs:subClassOf \1 \2)"),
    Slip("class as a datatype", _RANGE, r"DataPropertyRange(\1 \2)"),
    Slip("object property as an annotation", _RANGE, r'\g<0> AnnotationAssertion(\1 \2 "x")'),
    Slip("undeclared prefix", _UNDER, r"SubClassOf(\1 pizza:Food)", alone=True),
    Slip(
        "disjoint with its superproperty",
        rf"SubObjectPropertyOf\({_I} {_I}\)",
        r"\g<0> DisjointObjectProperties(\1 \2)",
        alone=True,
    ),
    Slip(
        "minimum above maximum",
        _EXISTS,
        r"ObjectIntersectionOf(ObjectMinCardinality(3 \1) ObjectMaxCardinality(2 \1))",
        alone=True,
    ),
    Slip(
        "enumeration of classes", rf"ObjectUnionOf\({_I} {_I}\)", r"ObjectOneOf(\1 \2)", alone=True
    ),
    Slip("union of individuals", r"ObjectOneOf\(", "ObjectUnionOf("),
    Slip(
        "same and different",
        rf"DifferentIndividuals\({_I} {_I}",
        r"SameIndividual(\1 \2) \g<0>",
        alone=True,
    ),
    Slip(
        "datatype defined by itself",
        _UNDER,
        r"\g<0> Declaration(Datatype(<urn:t>)) "
        r"DatatypeDefinition(<urn:t> DataComplementOf(<urn:t>))",
    ),
    Slip("comma between operands", _UNDER, r"SubClassOf(\1, \2)", alone=True),
    Slip("count after the property", _EXISTS, r"ObjectMinCardinality(\1 1 \2)", alone=True),
    Slip("disjoint with Thing", _UNDER, r"\g<0> DisjointClasses(\1 owl:Thing)", alone=True),
    Slip("under its own complement", _UNDER, r"SubClassOf(\1 ObjectComplementOf(\1))", alone=True),
    Slip("intersection of one class twice", _UNDER, r"SubClassOf(\1 ObjectIntersectionOf(\2 \2))"),
    Slip(
        "subclass axiom for properties", rf"SubObjectPropertyOf\({_I} {_I}\)", r"SubClassOf(\1 \2)"
    ),
    Slip(
        "data keyword for a characteristic",
        r"(?m)^FunctionalObjectProperty",
        "FunctionalDataProperty",
    ),
    Slip(
        "annotation on a misspelt subject", r"(AnnotationAssertion\(rdfs:label <[^>]+)\w> ", r"\1> "
    ),
    Slip("misspelt individual", rf"(ObjectHasValue\({_I} <[^>]+)\w>", r"\1>"),
    Slip("value outside the range", rf"ObjectHasValue\({_I} {_I}\)", r'DataHasValue(\1 "Italy")'),
    Slip(
        "assertion between classes",
        rf"SubClassOf\({_I} {_EXISTS}\)",
        r"ObjectPropertyAssertion(\2 \1 \3)",
    ),
    Slip("individual as a subclass", rf"ClassAssertion\({_I} {_I}\)", r"\g<0> SubClassOf(\2 \1)"),
)
