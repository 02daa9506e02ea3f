"""The public description-logic test suites, and random inputs for the tableau."""
