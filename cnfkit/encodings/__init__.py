"""The encodings of constraints, one to a file, and the rules for choosing among them."""
