"""The OBO flat file format 1.2 and 1.4, read as the OWL API translates it to OWL."""
