"""Heuristics and exact searches on graphs, which give the problems their bounds."""
