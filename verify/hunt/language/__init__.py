"""The language of conjectures: parsing, exact evaluation, and what a hypothesis implies."""
