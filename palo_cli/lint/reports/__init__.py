"""The formats in which findings are reported."""
