"""A child's goals, and how far each has come."""
