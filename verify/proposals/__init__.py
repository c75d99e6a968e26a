"""Proposing bounds and formulas, and finding extreme graphs, with hunts and provers as oracles."""
