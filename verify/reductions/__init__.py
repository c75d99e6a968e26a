"""Checking a reduction: the paper's, the textbook's, or a user's own."""
