"""Encodings of "at most k of these literals are true"."""
