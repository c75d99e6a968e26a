"""The claims that a user states or names, and the commands `check` and `replay`."""
