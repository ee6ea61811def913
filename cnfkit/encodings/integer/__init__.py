"""A sentence with integers as CNF. encode.py has the steps, and is the place to begin."""
