"""Stable matching, with ties, capacities and couples."""
