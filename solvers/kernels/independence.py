"""Independent sets, cliques, packings and colourings, by branch and bound."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, compiled_borrowing, lowest, popcount
from pardom.solvers.kernels.bitsets import TOO_HARD, complemented, everyone, neighbours
from pardom.solvers.kernels.calls import accelerator


@compiled_borrowing
def most_independent(adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    """Take a vertex of degree at most 1, or branch on the busiest. Cliques bound what is left."""
    best, top = 0, 1
    stack[0, 0], stack[1, 0] = everyone(n), 0
    while top:
        top -= 1
        left, size = stack[0, top], stack[1, top]
        rest, choice, most = left, 0, 0
        while rest:
            v, rest = lowest(rest), rest & (rest - 1)
            degree = popcount(adjacent[v] & left)
            if degree <= 1:
                left, size, most = left & ~(adjacent[v] | 1 << v), size + 1, 0
                rest = left
            elif degree > most:
                choice, most = v, degree
        best, rest, cliques = max(best, size), left, 0
        while rest:
            common, cliques = rest, cliques + 1
            while common:
                rest, common = rest & ~(common & -common), common & adjacent[lowest(common)]
        if size + cliques > best:
            stack[0, top], stack[1, top] = left & ~(adjacent[choice] | 1 << choice), size + 1
            stack[0, top + 1], stack[1, top + 1], top = left & ~(1 << choice), size, top + 2
        fuel[0] -= 1
        if fuel[0] < 0:
            return TOO_HARD
    return best


@compiled
def squared(adjacent: Ints, n: int) -> Ints:
    near = np.empty(n, np.int64)
    for v in range(n):
        near[v] = neighbours(adjacent, adjacent[v] | 1 << v) & ~(1 << v)
    return near


@compiled
def is_colourable(adjacent: Ints, n: int, k: int, stack: Ints, fuel: Ints) -> int:
    """Always the vertex that sees the most colours. A new colour is tried only once."""
    classes, depth, left, used = np.zeros(k, np.int64), 0, everyone(n), 0
    while left:
        rest, choice, options, rank = left, 0, 0, -1
        while rest:
            v, rest, open_colours = lowest(rest), rest & (rest - 1), 0
            for c in range(min(k, used + 1)):
                open_colours |= int(not adjacent[v] & classes[c]) << c
            own = 64 * (64 - popcount(open_colours)) + popcount(adjacent[v] & left)
            if own > rank:
                choice, options, rank = v, open_colours, own
        stack[0, depth], stack[1, depth], stack[2, depth] = choice, options, used
        fuel[0] -= 2
        if fuel[0] < 0:
            return TOO_HARD
        while not stack[1, depth]:
            depth -= 1
            if depth < 0:
                return 0
            classes[stack[3, depth]] ^= 1 << stack[0, depth]
            left ^= 1 << stack[0, depth]
        stack[3, depth] = c = lowest(stack[1, depth])
        stack[1, depth] &= stack[1, depth] - 1
        classes[c] |= 1 << stack[0, depth]
        left, used, depth = left ^ 1 << stack[0, depth], max(stack[2, depth], c + 1), depth + 1
    return 1


@accelerator("independence")
def independence(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_independent(adjacent, n, stack, fuel)


@accelerator("vertex_cover")
def vertex_cover(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    outside = most_independent(adjacent, n, stack, fuel)
    return TOO_HARD if outside == TOO_HARD else n - outside


@accelerator("clique")
def clique(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_independent(complemented(adjacent, n), n, stack, fuel)


@accelerator("packing")
def packing(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_independent(squared(adjacent, n), n, stack, fuel)


@accelerator("chromatic")
def chromatic(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Upwards from the clique number."""
    colours = most_independent(complemented(adjacent, n), n, stack, fuel)
    while colours != TOO_HARD:
        outcome = is_colourable(adjacent, n, colours, stack, fuel)
        if outcome:
            return TOO_HARD if outcome == TOO_HARD else colours
        colours += 1
    return TOO_HARD
