"""Encodings of at-most-one only. Those in `cardinality` can encode it too."""
