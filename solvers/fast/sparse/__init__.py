"""The cheapest cover of a sparse instance, by dynamic programming on a tree of its sites."""
