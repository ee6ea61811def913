"""Certificates and DRAT proofs, by which an answer can be checked."""
