"""RDF/XML: https://www.w3.org/TR/rdf-syntax-grammar/"""
