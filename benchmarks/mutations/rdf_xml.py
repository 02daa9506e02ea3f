"""Slips in RDF/XML."""

from benchmarks.mutations.slips import Slip

_XSD = "http://www.w3.org/2001/XMLSchema#"
_OWL = "http://www.w3.org/2002/07/owl#"
_R = r'rdf:resource="([^"]+)"/>'
_RESTRICTION = rf"<owl:onProperty {_R}\s+<owl:someValuesFrom {_R}"
_ON = r'<owl:onProperty rdf:resource="\1"/>'
_ELEMENT = r'<owl:ObjectProperty rdf:about="([^"]+)">'
_SUBCLASS = rf'<owl:Class rdf:about="([^"]+)">\s+<rdfs:subClassOf {_R}'
RDF_XML = (
    Slip(
        "restriction without a property", _RESTRICTION, r'<owl:someValuesFrom rdf:resource="\2"/>'
    ),
    Slip("restriction without a filler", _RESTRICTION, _ON),
    Slip("empty restriction", rf"<owl:Restriction>\s+{_RESTRICTION}", "<owl:Restriction>"),
    Slip("some and only together", _RESTRICTION, r'\g<0><owl:allValuesFrom rdf:resource="\2"/>'),
    Slip("filler as text", _RESTRICTION, rf"{_ON}<owl:someValuesFrom>\2</owl:someValuesFrom>"),
    Slip(
        "onClass with a plain cardinality",
        _RESTRICTION,
        rf'{_ON}<owl:minCardinality>1</owl:minCardinality><owl:onClass rdf:resource="\2"/>',
    ),
    Slip("fractional cardinality", _RESTRICTION, rf"{_ON}<owl:cardinality>1.5</owl:cardinality>"),
    Slip("text as an object's value", _RESTRICTION, rf"{_ON}<owl:hasValue>yes</owl:hasValue>"),
    Slip("misspelt property", r'(<owl:onProperty rdf:resource="[^"]+[a-z])[a-z]"', r'\1"'),
    Slip("misspelt parent", r'(<rdfs:subClassOf rdf:resource="[^"]+(?:#|FBdv_)\w+)\w"', r'\1"'),
    Slip("parent without its hash", r'(<rdfs:subClassOf rdf:resource="[^"#]+)#', r"\1/"),
    Slip(
        "relative IRI without its hash", r'(<rdfs:subClassOf rdf:resource=")[^"#]+pizza.owl#', r"\1"
    ),
    Slip("wrong case in an element", "<rdfs:subClassOf (?=rdf:resource)", "<rdfs:subclassOf "),
    Slip(
        "subclass cycle",
        _SUBCLASS,
        r'\g<0><rdfs:subClassOf><owl:Class rdf:about="\2">'
        r'<rdfs:subClassOf rdf:resource="\1"/></owl:Class></rdfs:subClassOf>',
        alone=True,
    ),
    Slip(
        "disjoint with itself", _SUBCLASS, r'\g<0><owl:disjointWith rdf:resource="\1"/>', alone=True
    ),
    Slip(
        "object property with an XSD range",
        _ELEMENT,
        rf'\g<0><rdfs:range rdf:resource="{_XSD}int"/>',
    ),
    Slip(
        "symmetric and asymmetric",
        _ELEMENT,
        rf'\g<0><rdf:type rdf:resource="{_OWL}SymmetricProperty"/>'
        rf'<rdf:type rdf:resource="{_OWL}AsymmetricProperty"/>',
    ),
    Slip("its own superproperty", _ELEMENT, r'\g<0><rdfs:subPropertyOf rdf:resource="\1"/>'),
    Slip(
        "list without parseType", r'(<owl:unionOf) rdf:parseType="Collection">', r"\1>", alone=True
    ),
    Slip("annotation without a source", rf"<owl:Axiom>\s+<owl:annotatedSource {_R}", "<owl:Axiom>"),
    Slip("annotation left behind", '<owl:annotatedTarget( [^>]*#string")?>', r"\g<0>Old. "),
    Slip(
        "second version IRI",
        rf"<owl:versionIRI {_R}",
        r'\g<0><owl:versionIRI rdf:resource="\1.1"/>',
    ),
    Slip(
        "misspelt oboInOwl property",
        r"<(oboInOwl:hasExact)Synonym(.*)</\1Synonym>",
        r"<\1Synonim\2</\1Synonim>",
    ),
    Slip("namespace without its hash", r'(xmlns:rdfs="[^"#]+)#', r"\1", alone=True),
    Slip("about for resource", r"(<rdfs:subClassOf) rdf:resource=", r"\1 rdf:about=", alone=True),
    Slip(
        "resource without its prefix",
        r"(<rdfs:subClassOf) rdf:resource=",
        r"\1 resource=",
        alone=True,
    ),
    Slip("misspelt attribute", r"(<rdfs:subClassOf rdf:res)ource=", r"\1source=", alone=True),
    Slip(
        "resource for about",
        r'(<owl:Class) rdf:about=(?="[^"]+">)',
        r"\1 rdf:resource=",
        alone=True,
    ),
    Slip("ID with a whole IRI", r'(<owl:Class) rdf:about=(?="[^"]+">)', r"\1 rdf:ID=", alone=True),
    Slip(
        "space at the end of an IRI",
        r'(<rdfs:subClassOf rdf:resource="[^"]+)"',
        r'\1 "',
        alone=True,
    ),
    Slip(
        "prefixed name in an attribute",
        _SUBCLASS,
        r'\g<0><rdfs:subClassOf rdf:resource="owl:Thing"/>',
    ),
    Slip(
        "prefixed name as a datatype",
        _SUBCLASS,
        r'\g<0><rdfs:comment rdf:datatype="xsd:string">a</rdfs:comment>',
    ),
    Slip("empty resource", _SUBCLASS, r'\g<0><rdfs:subClassOf rdf:resource=""/>'),
    Slip("empty element", _SUBCLASS, r"\g<0><owl:equivalentClass/>"),
    Slip("nodeID that names nothing", _SUBCLASS, r'\g<0><rdfs:subClassOf rdf:nodeID="genid99"/>'),
    Slip("two hashes", r'(<rdfs:subClassOf rdf:resource="[^"#]+)#', r"\1##", alone=True),
    Slip("underscore in a language tag", 'xml:lang="en"', 'xml:lang="en_US"', alone=True),
    Slip("element without its prefix", r"<rdfs:subClassOf (?=rdf:resource)", "<subClassOf "),
    Slip(
        "annotation with the wrong property",
        r'(<owl:annotatedProperty rdf:resource="[^"]+IAO_000011)5',
        r"\g<1>6",
    ),
    Slip(
        "annotation with two targets",
        r"<owl:Axiom>",
        r"\g<0><owl:annotatedTarget>x</owl:annotatedTarget>",
    ),
    Slip("AllDifferent without members", r"</rdf:RDF>", r"<owl:AllDifferent/>\g<0>"),
    Slip(
        "datatype with a language",
        r'(<rdfs:label) (xml:lang="en")',
        rf'\1 \2 rdf:datatype="{_XSD}string"',
    ),
    Slip("lang without its prefix", r'(<rdfs:label) xml:(lang="en")', r"\1 \2", alone=True),
    Slip(
        "parseType in lower case", r'parseType="Collection"', 'parseType="collection"', alone=True
    ),
    Slip(
        "two classes in one element",
        _SUBCLASS,
        r"\g<0><rdfs:subClassOf><owl:Class/><owl:Class/></rdfs:subClassOf>",
        alone=True,
    ),
    Slip(
        "undeclared entity", r'(<rdfs:subClassOf rdf:resource=")[^"#]+#', r"\1&pizza;", alone=True
    ),
    Slip("bare ampersand", r'<rdfs:label xml:lang="en">', r"\g<0>R & D ", alone=True),
    Slip(
        "restriction without its element",
        rf"<owl:Restriction>\s+({_RESTRICTION})\s+</owl:Restriction>",
        r"\1",
        alone=True,
    ),
    Slip(
        "markup in a comment",
        _SUBCLASS,
        r"\g<0><rdfs:comment>A <b>hot</b> one</rdfs:comment>",
        alone=True,
    ),
    Slip(
        "class element in lower case",
        _SUBCLASS,
        r'\g<0><rdfs:subClassOf><owl:class rdf:about="\2"/></rdfs:subClassOf>',
    ),
    Slip(
        "datatype of the 2000 draft",
        _SUBCLASS,
        r'\g<0><rdfs:comment rdf:datatype="http://www.w3.org/2000/10/XMLSchema#int">1</rdfs:comment>',
        alone=True,
    ),
    Slip(
        "second ontology",
        r"</rdf:RDF>",
        r'<owl:Ontology rdf:about="http://example.org/o"/>\g<0>',
        alone=True,
    ),
    Slip("about without its prefix", "<owl:Class rdf:about", "<owl:Class about", alone=True),
)
