"""A paper's bounds, formulas and algorithms, as claims for `pardom check`."""
