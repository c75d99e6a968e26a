"""Hunting for the smallest counterexample to a conjecture."""
