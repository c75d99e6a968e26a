"""The solvers behind `auto`. docs/algorithms.md explains each."""
