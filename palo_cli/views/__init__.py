"""Views for people: the outline of an ontology, and the changes between two versions."""
