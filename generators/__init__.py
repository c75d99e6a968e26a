"""Seeded families, exhaustive streams and Hypothesis strategies."""
