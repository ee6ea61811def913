"""Heuristics and bounds. Start at portfolio.py, which chooses among them."""
