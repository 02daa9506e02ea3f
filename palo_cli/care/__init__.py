"""Measurement history, goals and dialogue."""
