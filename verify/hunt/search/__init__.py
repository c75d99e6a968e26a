"""Going through many graphs quickly: enumeration, a compiled sieve, and simulated annealing."""
