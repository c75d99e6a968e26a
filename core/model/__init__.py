"""Instances: graphs, covers, intervals, shapes and formulas, in exact numbers."""
