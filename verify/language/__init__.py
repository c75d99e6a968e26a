"""The language of statements: their tree, its two evaluators, and what else is read off it."""
