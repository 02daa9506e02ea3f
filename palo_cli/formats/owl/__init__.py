"""The syntaxes of OWL 2. Each is read into expressions, and those into triples.

These expressions keep all that a document says: declarations, annotations, rules and lines. The
mapping accounts for every triple, so that a conversion can say what it leaves out. Reasoners want
none of that, and read triples through the smaller mapping in `model.owl`.
"""
