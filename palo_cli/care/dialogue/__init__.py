"""Reactive rules over dialogue acts."""
