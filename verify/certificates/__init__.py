"""Certificates of optimality: witnesses for "at least", weights or DRAT proofs for "at most"."""
