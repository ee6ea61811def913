"""The backbone of a satisfiable formula, and a minimal conflict in one that is not."""
