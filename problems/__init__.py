"""What a problem is, and the registry in which every command looks one up."""
