"""A subject's values over time, as tables and charts."""
