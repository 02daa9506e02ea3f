"""The syntaxes of OWL 2. Each is read into expressions, and those into triples."""
