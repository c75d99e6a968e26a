"""Branch and bound for a few hundred sites, of which a dozen or fewer serve everything."""
