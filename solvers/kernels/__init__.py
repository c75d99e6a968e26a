"""Accelerators: compiled code for a built-in name, on graphs of up to 64 vertices.

Removing one changes the speed of a hunt, and never a result. numba cannot type `:=` in a
condition, so no kernel uses it there.
"""
