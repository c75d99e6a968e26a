"""Proofs for infinitely many graphs, and the checker that vouches for them."""
