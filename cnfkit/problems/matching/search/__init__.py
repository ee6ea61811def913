"""Matchings by weight, and their bounds."""
