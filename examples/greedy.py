"""A wrong solver: its sets dominate, so a verifier accepts them, but they are not the smallest.

pardom judge -- python examples/greedy.py
"""

import sys

header, *edges = (line.split() for line in sys.stdin if line.strip() and line[0] != "c")
closed = {v: {v} for v in range(1, int(header[2]) + 1)}
for u, v in (map(int, edge) for edge in edges):
    closed[u].add(v)
    closed[v].add(u)

missed, chosen = set(closed), []
while missed:
    chosen.append(max(closed, key=lambda v: len(closed[v] & missed)))
    missed -= closed[chosen[-1]]
print(len(chosen), *chosen, sep="\n")
