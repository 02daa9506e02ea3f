"""Turns tables of measurements into lab values."""
