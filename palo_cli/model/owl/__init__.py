"""OWL 2 axioms and their RDF mapping, for the reasoners and for the formats of axioms."""
