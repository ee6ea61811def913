"""`--strengthen`: a formula with the same solutions, into which lower bounds on its cost are built.

step.py runs the two methods, duals.py and cores.py. Each rewrites the bound as a `Cost` (cost.py)
that leaves less room. Each has a counted budget, and keeps nothing but lower bounds.
"""
