"""Terms, prefixes, units, time and errors: what every other layer speaks of."""
