"""Listing, counting and sampling solutions. Start at run.py."""
