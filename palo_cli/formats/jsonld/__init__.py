"""JSON-LD 1.1: https://www.w3.org/TR/json-ld11/"""
