"""A single cardinality constraint."""
