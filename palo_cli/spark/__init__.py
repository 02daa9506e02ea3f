"""Runs the engine's plans on Apache Spark."""
