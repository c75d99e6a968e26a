"""Three kinds of solver: oracles to be believed, the paper's own, and fast ones to be used."""
