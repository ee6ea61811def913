"""Reading a graph from a file, or from Python's objects. Start at files.py."""
