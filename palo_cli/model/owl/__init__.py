"""OWL 2 axioms and their RDF mapping, for the reasoners and for the formats of axioms.

This mapping keeps only what has a logical meaning, in the few shapes that reasoners match on, and
it takes tOWL's constructs and any depth of nesting. `formats.owl` has the mapping that keeps a
document whole. The groups of terms that both need are in `model.vocabulary`.
"""
