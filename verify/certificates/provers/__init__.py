"""Methods that find proofs of bounds. None is trusted: the checker sees all that they make."""
