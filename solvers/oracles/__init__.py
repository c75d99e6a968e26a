"""Textbook models of a cover. They preprocess nothing, and use no code of the other solvers."""
