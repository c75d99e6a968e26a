"""The paper's reductions: padding, the equivalences, and the graph G_C."""
