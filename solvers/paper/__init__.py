"""The paper's algorithms under its own names, to be read beside the text."""
