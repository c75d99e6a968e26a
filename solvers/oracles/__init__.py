"""Textbook models on the plain graph. They preprocess nothing and share nothing with the rest."""
