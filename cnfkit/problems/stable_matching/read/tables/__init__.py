"""Preferences and capacities in tables, as forms export them and as organisers keep them."""
