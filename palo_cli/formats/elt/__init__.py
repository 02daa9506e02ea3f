"""`.elt` files: EL axioms, one a line, whose names may have time intervals."""
