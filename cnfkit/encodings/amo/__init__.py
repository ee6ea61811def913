"""Encodings of at-most-one alone. Those of `cardinality` serve for it too."""
