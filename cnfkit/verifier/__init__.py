"""Checks a certificate against a graph. Of the rest of cnfkit, it uses only the readers of files.

Start at claims.py. Each other module checks one kind of witness, and returns the bound that the
witness shows. docs/reference/certificate-format.md describes the format.
"""
