"""A constraint model, in Python, MiniZinc or FlatZinc. encodings/integer/ makes its formula."""
