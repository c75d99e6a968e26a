"""Large counterexamples to linear bounds, glued from small pieces whose tables are known."""
