"""A regression oracle for other people's solvers."""
