"""Free-form propositional formulas."""
