"""The rule and query languages, each a grammar and a compiler to plans."""
