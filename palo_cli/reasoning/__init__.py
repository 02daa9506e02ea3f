"""Closure under rule profiles, and the description-logic reasoners."""
