"""Turtle and TriG: https://www.w3.org/TR/turtle/"""
