"""From a file in Python, MiniZinc or FlatZinc to a sentence."""
