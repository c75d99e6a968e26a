"""Graph invariants. Each is one record, beside the compiled kernel that computes it.

A kernel takes a graph of up to 64 vertices, as one word of neighbours for each vertex. numba
cannot type `:=` in a condition, so no kernel uses it there.
"""
