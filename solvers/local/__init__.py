"""Solvers for any local rule: an automaton, its min-plus tables, and a compiled search."""
