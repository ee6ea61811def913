"""A problem of the user's own: the flat model, its plain evaluator, and ways to build it."""
