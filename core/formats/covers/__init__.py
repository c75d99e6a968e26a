"""Tables of sites and demands: their coordinates, or the distances between them."""
