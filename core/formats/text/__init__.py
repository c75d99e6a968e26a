"""From bytes to rows of cells, and from cells to numbers, dates and names."""
