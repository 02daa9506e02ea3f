"""Slips in an OWL ontology in Turtle."""

from benchmarks.mutations.slips import Slip

_LABELLED = r'rdfs:label "([^"]+)"@en'
_T = r"(?:<[^>\s]+>|\w*:[\w-]+)"
_TYPED = rf"(?m)^({_T})\s+(?:rdf:type|a) "
_CLASS = rf"{_TYPED}owl:Class ;"
_OBJECT, _DATA = (rf"{_TYPED}owl:{kind}Property ;" for kind in ("Object", "Datatype"))
_SOME = rf"owl:onProperty ({_T}) ;\s+owl:someValuesFrom ({_T})"
_COUNT = rf'owl:(cardinality|maxCardinality) "\d"\S* ;\s+owl:onProperty ({_T}) ;'
_PARENT = rf"(?m)^({_T}) rdf:type owl:Class ;\s+rdfs:subClassOf ({_T}) ;"
TURTLE = (
    Slip("restriction without a property", _SOME, r"owl:someValuesFrom \2"),
    Slip("restriction without a filler", _SOME, r"owl:onProperty \1"),
    Slip("two fillers", _SOME, r"\g<0>, owl:Thing"),
    Slip("onClass for a filler", _SOME, r"owl:onProperty \1 ; owl:onClass \2"),
    Slip("hasValue with a class", _SOME, r"owl:onProperty \1 ; owl:hasValue \2"),
    Slip("property and filler swapped", _SOME, r"owl:onProperty \2 ; owl:someValuesFrom \1"),
    Slip("filler in quotes", _SOME, r'owl:onProperty \1 ; owl:someValuesFrom "\2"'),
    Slip("datatype as filler", _SOME, r"owl:onProperty \1 ; owl:someValuesFrom xsd:string"),
    Slip("misspelt OWL property", "owl:someValuesFrom", "owl:someValueFrom"),
    Slip("OWL's prefix for RDFS's", "rdfs:subClassOf", "owl:subClassOf"),
    Slip("wrong case in a type", r"rdf:type owl:Class ;(?=\s+rdfs:)", "rdf:type owl:class ;"),
    Slip("negative cardinality", _COUNT, r"owl:\1 -1 ; owl:onProperty \2 ;"),
    Slip("cardinality in words", _COUNT, r'owl:\1 "one" ; owl:onProperty \2 ;'),
    Slip("minimum and maximum together", _COUNT, r"\g<0> owl:minCardinality 0 ;"),
    Slip("qualified without a class", _COUNT, r"owl:qualifiedCardinality 1 ; owl:onProperty \2 ;"),
    Slip("commas for a list", rf"owl:unionOf \(\s*({_T})\s+({_T})\s*\)", r"owl:unionOf \1, \2"),
    Slip("list of one", rf"owl:unionOf \(\s*({_T})\s+({_T})\s*\)", r"owl:unionOf ( \1 )"),
    Slip("list as a domain", rf"rdfs:domain ({_T})", r"rdfs:domain ( \1 owl:Thing )"),
    Slip("datatype as a domain", rf"rdfs:domain {_T}", "rdfs:domain xsd:string"),
    Slip("object property with an XSD range", _OBJECT, r"\g<0> rdfs:range xsd:string ;"),
    Slip("datatype property with a class range", _DATA, r"\g<0> rdfs:range owl:Thing ;"),
    Slip("symmetric datatype property", _DATA, r"\g<0> a owl:SymmetricProperty ;"),
    Slip("two kinds of property", _DATA, r"\g<0> a owl:ObjectProperty ;"),
    Slip(
        "transitive and asymmetric",
        _OBJECT,
        r"\g<0> a owl:TransitiveProperty, owl:AsymmetricProperty ;",
    ),
    Slip(
        "reflexive and irreflexive",
        _OBJECT,
        r"\g<0> a owl:ReflexiveProperty, owl:IrreflexiveProperty ;",
    ),
    Slip("chain through itself", _OBJECT, r"\g<0> owl:propertyChainAxiom ( \1 \1 \1 ) ;"),
    Slip("subClassOf for properties", "rdfs:subPropertyOf", "rdfs:subClassOf"),
    Slip("subPropertyOf for classes", _PARENT, r"\1 a owl:Class ; rdfs:subPropertyOf \2 ;"),
    Slip("type for subClassOf", _PARENT, r"\1 a owl:Class, \2 ;"),
    Slip("sameAs for classes", _PARENT, r"\1 a owl:Class ; owl:sameAs \2 ;"),
    Slip("its own parent", _PARENT, r"\1 a owl:Class ; rdfs:subClassOf \1 ;"),
    Slip("disjoint with its parent", _PARENT, r"\g<0> owl:disjointWith \2 ;", alone=True),
    Slip("parent with a digit too many", r"(rdfs:subClassOf <\S+ont\d+)>", r"\g<1>1>"),
    Slip("parent with http for https", r"rdfs:subClassOf <https:", "rdfs:subClassOf <http:"),
    Slip("misspelt parent", r"(rdfs:subClassOf :\w+)\w ;", r"\1 ;"),
    Slip("misspelt datatype", r"rdfs:range xsd:(\w+)\w", r"rdfs:range xsd:\1"),
    Slip("deprecated in quotes", _CLASS, r'\g<0> owl:deprecated "yes" ;'),
    Slip("second label", r'rdfs:label "([^"]+)"@en', r'\g<0>, "\1s"@en'),
    Slip("label with a trailing space", r'rdfs:label "([^"]+)"@en', r'rdfs:label "\1 "@en'),
    Slip("label that is an IRI", r'rdfs:label "[^"]+"@en', "rdfs:label owl:Thing"),
    Slip("https in a prefix", "(@prefix (?:rdfs|skos): +<http):", r"\1s:", alone=True),
    Slip("comma for a semicolon", r"(?<=Class) ;(?=\s+rdfs:\w+ [<:\"])", " ,", alone=True),
    Slip("language tag inside the quotes", _LABELLED, r'rdfs:label "\1@en"'),
    Slip("country for a language", _LABELLED, r'rdfs:label "\1"@english'),
    Slip("text decoded twice", _LABELLED, r'rdfs:label "\1 cafÃ©"@en'),
    Slip("invisible character in a label", _LABELLED, r'rdfs:label "\1\\u200Bs"@en'),
    Slip("SKOS term under RDFS's prefix", _LABELLED, r'\g<0> ; rdfs:altLabel "Other"@en'),
    Slip("prose typed as a URI", _CLASS, r'\g<0> rdfs:seeAlso "See the note below"^^xsd:anyURI ;'),
    Slip("date in the wrong order", _CLASS, r'\g<0> rdfs:comment "27-09-2006"^^xsd:date ;'),
    Slip("date as a dateTime", _CLASS, r'\g<0> rdfs:comment "2006-09-27"^^xsd:dateTime ;'),
    Slip("class as a literal's datatype", _CLASS, r'\g<0> rdfs:comment "x"^^\1 ;'),
    Slip("langString without a language", _CLASS, r'\g<0> rdfs:comment "x"^^rdf:langString ;'),
    Slip("prefixed name in angle brackets", _CLASS, r"\g<0> rdfs:subClassOf <owl:Thing> ;"),
    Slip("namespace written twice", r"(rdfs:subClassOf <)(https://[^/]+/)(ont\d+>)", r"\1\2\2\3"),
    Slip("OBO address with https", r"(rdfs:subClassOf <http)(://purl.obolibrary\S+)", r"\1s\2"),
    Slip("OBO address with a colon", r"(rdfs:subClassOf <\S+/obo/BFO)_", r"\1:"),
    Slip("OBO address without obo", r"(rdfs:subClassOf <\S+)/obo(/BFO)", r"\1\2"),
    Slip("domain on a class", _CLASS, r"\g<0> rdfs:domain owl:Thing ;"),
    Slip("inverse of a class", _PARENT, r"\g<0> owl:inverseOf \2 ;"),
    Slip(
        "equivalentProperty for classes", _PARENT, r"\1 a owl:Class ; owl:equivalentProperty \2 ;"
    ),
    Slip("equivalentClass for properties", "rdfs:subPropertyOf", "owl:equivalentClass"),
    Slip("disjointWith for properties", "owl:inverseOf", "owl:disjointWith"),
    Slip("differentFrom for classes", _PARENT, r"\g<0> owl:differentFrom \2 ;"),
    Slip("restriction's parts on the class", _PARENT, r"\g<0> owl:someValuesFrom \2 ;"),
    Slip("cardinality on the property", _OBJECT, r"\g<0> owl:maxCardinality 1 ;"),
    Slip("Self that is false", _SOME, r"owl:onProperty \1 ; owl:hasSelf false"),
    Slip("list as a filler", _SOME, r"owl:onProperty \1 ; owl:someValuesFrom ( \2 owl:Thing )"),
    Slip("two properties in a restriction", _SOME, r"\g<0> ; owl:onProperty owl:topObjectProperty"),
    Slip("key that is no list", _CLASS, r"\g<0> owl:hasKey owl:topObjectProperty ;"),
    Slip("chain of one", _OBJECT, r"\g<0> owl:propertyChainAxiom ( owl:topObjectProperty ) ;"),
    Slip("inverse of a datatype property", _DATA, r"\g<0> owl:inverseOf owl:topObjectProperty ;"),
    Slip("functional class", _CLASS, r"\g<0> a owl:FunctionalProperty ;"),
    Slip("subclass of owl:Class", _CLASS, r"\g<0> rdfs:subClassOf owl:Class ;"),
    Slip("subclass of a datatype", _CLASS, r"\g<0> rdfs:subClassOf xsd:string ;"),
    Slip(
        "subproperty of ObjectProperty", _OBJECT, r"\g<0> rdfs:subPropertyOf owl:ObjectProperty ;"
    ),
    Slip(
        "two ranges that share no value",
        r"rdfs:range xsd:(?:decimal|nonNegativeInteger)",
        r"\g<0>, xsd:string",
    ),
    Slip(
        "bounds that cross",
        r"rdfs:range (xsd:decimal)",
        r"rdfs:range [ a rdfs:Datatype ; owl:onDatatype \1 ; "
        r"owl:withRestrictions ( [ xsd:minInclusive 9 ] [ xsd:maxInclusive 1 ] ) ]",
    ),
    Slip(
        "pattern that is no regular expression",
        r"rdfs:range xsd:\w+",
        r"rdfs:range [ a rdfs:Datatype ; owl:onDatatype xsd:string ; "
        r'owl:withRestrictions ( [ xsd:pattern "[0-9" ] ) ]',
    ),
    Slip("import in quotes", r"rdf:type owl:Ontology ;", r'\g<0> owl:imports "http://e.org/o" ;'),
    Slip("version IRI in quotes", r"owl:versionIRI <([^>]+)>", r'owl:versionIRI "\1"'),
    Slip("import on a class", _CLASS, r"\g<0> owl:imports \1 ;"),
    Slip("complement of itself", _CLASS, r"\g<0> owl:complementOf \1 ;", alone=True),
    Slip("two inverses", rf"owl:inverseOf ({_T})", r"\g<0>, :hasTRS"),
    Slip(
        "inverse of itself beside another",
        rf"(?m)^({_T})\n  rdf:type owl:ObjectProperty ;\n(?:  .*\n)*?  owl:inverseOf {_T}",
        r"\g<0>, \1",
    ),
    Slip("ontology that imports itself", rf"{_TYPED}owl:Ontology ;", r"\g<0> owl:imports \1 ;"),
    Slip(
        "prefix declared twice",
        r"(?m)^@prefix dct: .*",
        r"\g<0> @prefix dct: <http://purl.org/dc/elements/1.1/> .",
        alone=True,
    ),
    Slip("unknown prefix in angle brackets", _OBJECT, r"\g<0> rdfs:subPropertyOf <gufoi:bears> ;"),
    Slip(
        "domain and range swapped",
        r"rdfs:domain (:\w+) ;(\s+rdfs:label .*\s+)rdfs:range (xsd:\w+)",
        r"rdfs:domain \3 ;\2rdfs:range \1",
    ),
    Slip("Literal in lower case", r"rdfs:range xsd:\w+", "rdfs:range rdfs:literal"),
    Slip(
        "object property under a datatype property",
        _OBJECT,
        r"\g<0> rdfs:subPropertyOf owl:topDataProperty ;",
    ),
    Slip(
        "annotation in a restriction", _SOME, r"owl:onProperty rdfs:label ; owl:someValuesFrom \2"
    ),
    Slip(
        "Nothing as a filler",
        _SOME,
        r"owl:onProperty \1 ; owl:someValuesFrom owl:Nothing",
        alone=True,
    ),
    Slip("Nothing as a range", _OBJECT, r"\g<0> rdfs:range owl:Nothing ;", alone=True),
    Slip(
        "restriction typed as a property",
        r"rdf:type owl:Restriction ;",
        "rdf:type owl:ObjectProperty ;",
    ),
    Slip("boolean with a capital", _CLASS, r'\g<0> owl:deprecated "False"^^xsd:boolean ;'),
    Slip("duration without its P", _CLASS, r'\g<0> rdfs:comment "1Y"^^xsd:duration ;'),
    Slip("byte out of range", _CLASS, r'\g<0> rdfs:comment "300"^^xsd:byte ;'),
    Slip("entity left in a label", _LABELLED, r'rdfs:label "\1 &amp; more"@en'),
    Slip("label in two pairs of quotes", _LABELLED, r'rdfs:label "\\"\1\\""@en'),
    Slip("address with a letter lost", _CLASS, r"\g<0> rdfs:seeAlso <ttp://example.org/a> ;"),
    Slip("address with one slash", _CLASS, r"\g<0> rdfs:seeAlso <http:/example.org/a> ;"),
    Slip(
        "path on the author's disk", _CLASS, r"\g<0> rdfs:isDefinedBy <file:///C:/Users/me/a.owl> ;"
    ),
    Slip("equivalent to itself", _CLASS, r"\g<0> owl:equivalentClass \1 ;"),
    Slip("curly quotes", _LABELLED, "rdfs:label \u201c\\1\u201d@en", alone=True),
    Slip("name in angle brackets", rf"rdfs:range {_T}", "rdfs:range <Instant>"),
    Slip("tag inside a comment", _CLASS, r'\g<0> rdfs:comment "To be checked@en" ;'),
    Slip(
        "restriction as a type",
        r"rdfs:subClassOf \[(?=\s+rdf:type owl:Restriction)",
        "a [",
        alone=True,
    ),
    Slip("second header", _CLASS, r"<urn:other> a owl:Ontology . \g<0>", alone=True),
)
