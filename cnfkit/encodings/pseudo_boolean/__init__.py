"""Encodings of a bound on a weighted sum."""
