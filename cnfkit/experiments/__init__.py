"""Benchmarks: a command is run for many parameter values, and the results are saved as CSV."""
