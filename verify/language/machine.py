"""A stack machine for expressions about vertices, on graphs of up to 64. `programs.py` feeds it.

A number is a float with a bound on its error. A set is a word, and a vertex is a set of one.
Whatever is undefined, too large or too close to call ends in GIVES_UP, and Python takes over.
"""

import math
from typing import Any, TypeAlias

import numpy as np

from pardom.core.model.exact import Floats, Ints
from pardom.core.runtime.compiled import compiled, compiled_borrowing, lowest, popcount
from pardom.solvers.kernels.bitsets import (
    MAX_SIZE,
    TOO_HARD,
    UNDEFINED,
    everyone,
    neighbours,
    toggle,
)
from pardom.solvers.kernels.calls import call_at, words_at

Code: TypeAlias = tuple[int, ...]

# An instruction is an operation and two operands. The operations come in groups. A jump counts
# words from the next instruction. KERNEL has an address, and KERNEL_ON takes the argument too.
END, JUMP, JUMP_UNLESS, NEXT, STORE, SWAP, ENTER, LEAVE = range(8)
LOAD, COPY, OVER, NUMBER, INFINITY, KERNEL, KERNEL_ON, WITHIN = range(8, 16)
ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, LEAST, GREATEST, LESS, EQUAL = range(16, 25)
ABS, FLOOR, SQRT, LOG, WHOLE, FINITE = range(25, 31)
VERTICES, NOTHING = range(31, 33)
UNION, INTERSECTION, DIFFERENCE, XOR, DISTANCE, NEIGHBOURS, LATER, SIZE, ECCENTRICITY = range(
    33, 42
)
# The operand of ENTER. From INDUCED on, it takes a set too.
COMPLEMENT, SQUARE, LINE_GRAPH, INDUCED, WITH_EDGE, WITHOUT_EDGE, SUBDIVIDED = range(7)

SLOTS, MOST_NESTED = 128, 6
GIVES_UP = UNDEFINED
# Added to an answer, which is never negative.
OFFSET = 1 << 38

_ROUNDING = 4e-16
_MOST_ERROR = 1e-8


def code(*instructions: int | tuple[int, ...]) -> Code:
    """Each instruction is an operation, alone or with its operands."""
    padded = ((*x, 0, 0)[:3] if isinstance(x, tuple) else (x, 0, 0) for x in instructions)
    return tuple(word for instruction in padded for word in instruction)


@compiled
def _is_plain(x: float) -> bool:
    """Sums and products of such numbers are not rounded, if they are plain too."""
    return abs(x) < 2.0**30 and x * 1024 == math.floor(x * 1024)


@compiled
def _binary(op: int, a: float, a_error: float, b: float, b_error: float) -> tuple[float, float]:
    """The result and its error, which is NaN if there is no result."""
    error, is_exact = a_error + b_error, True
    if op >= LESS:
        is_clear = error == 0 or abs(a - b) > 2 * error
        return 1.0 * (a < b if op == LESS else a == b), 0.0 if is_clear else np.nan
    if op >= LEAST:
        if abs(a - b) > 2 * error:
            return (a, a_error) if (a < b) == (op == LEAST) else (b, b_error)
        return a, 3 * error
    if op <= SUBTRACT:
        x = a + b if op == ADD else a - b
    elif op == MULTIPLY:
        x, error = a * b, abs(a) * b_error + abs(b) * a_error + a_error * b_error
    elif op == DIVIDE and abs(b) > 2 * b_error:
        x = a / b
        error, is_exact = 2 * (a_error + abs(x) * b_error) / abs(b), x * b == a
    elif op == POWER and error == 0 and b == math.floor(b) and 0 <= b <= 30:
        x, is_exact = a ** int(b), a == math.floor(a)
        error = 0.0 if is_exact else 32 * _ROUNDING * abs(x)
    else:
        return 0.0, np.nan
    return x, 0.0 if error == 0 and is_exact and _is_plain(x) else error + _ROUNDING * abs(x)


@compiled
def _unary(op: int, a: float, error: float) -> tuple[float, float]:
    is_whole = error == 0 and abs(a) < np.inf and a == math.floor(a)
    if op == ABS or (op == FINITE and abs(a) < np.inf) or (op == WHOLE and is_whole):
        return abs(a) if op == ABS else a, error
    if op == FLOOR and abs(a) < 2.0**30 and math.floor(a - 2 * error) == math.floor(a + 2 * error):
        return float(math.floor(a)), 0.0
    if op == SQRT and (a > 2 * error or a == error == 0):
        x = math.sqrt(a)
        is_exact = error == 0 and _is_plain(x) and x * x == a
        return x, 0.0 if is_exact else error / x + _ROUNDING * x
    if op == LOG and a > 2 * error:
        x = math.log(a)
        return x, 2 * error / a + 2 * _ROUNDING * abs(x)
    return 0.0, np.nan


@compiled
def _steps_to(adjacent: Ints, start: int, goal: int) -> float:
    """How many steps reach all of `goal`; or NaN."""
    seen, steps = start, 0
    while goal & ~seen:
        further = seen | neighbours(adjacent, seen)
        if further == seen:
            return np.nan
        seen, steps = further, steps + 1
    return float(steps)


@compiled_borrowing
def _on_sets(op: int, adjacent: Ints, alive: int, a: int, b: int) -> tuple[int, float]:
    """A set and a number, of which one is meant. `b` is the last operand, or the only one."""
    if op <= DIFFERENCE:
        return a | b if op == UNION else a & b if op == INTERSECTION else a & ~b, 0.0
    if op == XOR:
        return a ^ b, 0.0
    if op == SIZE:
        return 0, float(popcount(b))
    if b & ~alive or (op == DISTANCE and a & ~alive):  # a vertex outside the induced subgraph
        return 0, np.nan
    if op == NEIGHBOURS:
        return adjacent[lowest(b)], 0.0
    if op == LATER:
        return adjacent[lowest(b)] & ~(b | (b - 1)), 0.0
    return 0, _steps_to(adjacent, b, a if op == DISTANCE else alive)


@compiled
def _line_graph(adjacent: Ints, alive: int, made: Ints) -> int:
    """Its vertices, which are the edges in order. None, if they are too many."""
    at, m = np.zeros(MAX_SIZE, np.int64), 0
    while alive:
        u, alive = lowest(alive), alive & (alive - 1)
        later = adjacent[u] & ~everyone(u + 1)
        while later:
            v, later = lowest(later), later & (later - 1)
            if m == MAX_SIZE:
                return 0
            made[m] = rest = at[u] | at[v]
            while rest:
                made[lowest(rest)] |= 1 << m
                rest &= rest - 1
            at[u], at[v], m = at[u] | 1 << m, at[v] | 1 << m, m + 1
    return everyone(m)


@compiled_borrowing
def _make(kind: int, adjacent: Ints, alive: int, made: Ints) -> None:
    """Vertices keep their numbers, so a variable still means the same one."""
    rest = alive
    while rest:
        v, rest = lowest(rest), rest & (rest - 1)
        if kind == COMPLEMENT:
            made[v] = ~adjacent[v]
        else:
            made[v] = adjacent[v] | (neighbours(adjacent, adjacent[v]) if kind == SQUARE else 0)
        made[v] &= alive & ~(1 << v)


@compiled_borrowing
def _edit(kind: int, ends: int, made: Ints, alive: Ints, level: int) -> bool:
    """Edit the edge between two `ends` of the graph at this level, if that can be done."""
    u, v, used = lowest(ends), lowest(ends & (ends - 1)), 0
    for outer in range(level):
        used |= alive[outer]
    if popcount(ends) != 2 or ends & ~alive[level] or (made[u] >> v & 1) == (kind == WITH_EDGE):
        return False
    toggle(made, u, v)
    if kind == SUBDIVIDED and ~used:
        new = lowest(~used)
        made[new], alive[level] = 0, alive[level] | 1 << new
        toggle(made, u, new)
        toggle(made, v, new)
    return kind != SUBDIVIDED or ~used != 0


@compiled_borrowing
def _by_kernel(
    address: int, argument: int, adjacent: Ints, alive: int, compact: Ints, stack: Ints, fuel: Ints
) -> float:
    """Kernels take the vertices 0 … n − 1, and need one. Gives NaN, or −∞ if it is too hard."""
    n, rest = 0, alive
    while rest:
        others, rest, compact[n] = adjacent[lowest(rest)], rest & (rest - 1), 0
        while others:
            compact[n] |= 1 << popcount(alive & ((others & -others) - 1))
            others &= others - 1
        n += 1
    answer = call_at(address, compact, n, argument, stack, fuel) if n else UNDEFINED
    return float(answer) if answer >= 0 else -np.inf if answer == TOO_HARD else np.nan


@compiled
def _packed(x: float, error: float, scale: int) -> int:
    """Twice a whole number, or one more than twice its count of units if it is none."""
    if not (error < _MOST_ERROR and abs(x) * scale < OFFSET / 2):
        return GIVES_UP
    if error == 0 and x == math.floor(x):
        return 2 * (int(x) + OFFSET)
    return 2 * (math.floor(x * scale) + OFFSET) + 1


@compiled
def run(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Run the program at an address. Its variables lie in the slots below the top of the stack."""
    numbers: Floats = np.zeros((SLOTS, 2))
    sets, graphs = np.zeros(SLOTS, np.int64), np.empty((MOST_NESTED + 2, MAX_SIZE), np.int64)
    alive = np.zeros(MOST_NESTED + 1, np.int64)
    for v in range(n):
        graphs[0, v] = adjacent[v]
    alive[0] = everyone(n)
    return _execute(words_at(argument), numbers, sets, graphs, alive, stack, fuel)


@compiled_borrowing
def _execute(
    program: Any,
    numbers: Floats,
    sets: Ints,
    graphs: Ints,
    alive: Ints,
    stack: Ints,
    fuel: Ints,
) -> int:
    """Each level of nesting has a row of `graphs`, written only at its `alive` vertices."""
    level, top, place = 0, SLOTS // 2, 0
    # The last answer about the whole graph, for which a loop would ask again in each round.
    last_call, last_answer = (0, 0), 0.0
    while program[place] != END:
        op, first, second = program[place], program[place + 1], program[place + 2]
        place += 3
        x, error, word = 0.0, 0.0, 0
        if op <= JUMP_UNLESS:
            top -= int(op == JUMP_UNLESS)
            if op == JUMP or numbers[top + 1, 0] == 0:
                place += first
            fuel[0] -= int(first < 0)  # for each round of a loop
            if fuel[0] < 0:
                return TOO_HARD
            continue
        if op == NEXT:  # moves a vertex from the set in a slot to the slot after it
            sets[second + 1] = sets[second] & -sets[second]
            place += 0 if sets[second] else first
            sets[second] &= sets[second] - 1
            continue
        if op == STORE:
            numbers[first, 0], numbers[first, 1] = numbers[top, 0], numbers[top, 1]
            sets[first], top = sets[top], top - 1
            continue
        if op == SWAP:
            for column in range(2):
                numbers[top - 1, column], numbers[top, column] = (
                    numbers[top, column],
                    numbers[top - 1, column],
                )
            continue
        if op == LEAVE:
            level -= 1
            continue
        if op == ENTER:
            alive[level + 1] = sets[top] if first == INDUCED else alive[level]
            top -= int(first >= INDUCED)
            if first == LINE_GRAPH:
                alive[level + 1] = _line_graph(graphs[level], alive[level], graphs[level + 1])
            else:
                _make(first, graphs[level], alive[level + 1], graphs[level + 1])
            if not alive[level + 1] if first == LINE_GRAPH else alive[level + 1] & ~alive[level]:
                return GIVES_UP
            level += 1
            if first > INDUCED and not _edit(first, sets[top + 1], graphs[level], alive, level):
                return GIVES_UP
            continue

        # The others take their operands from the stack, and leave one result.
        if op <= OVER:
            slot = first if op == LOAD else top - (op == OVER)
            x, error, word = numbers[slot, 0], numbers[slot, 1], sets[slot]
        elif op <= INFINITY:
            x = float(first) if op == NUMBER else first * np.inf
        elif op <= KERNEL_ON:
            if op == KERNEL_ON:
                if not 0 <= numbers[top, 0] < 2.0**30:
                    return GIVES_UP
                second, top = int(numbers[top, 0]), top - 1
            x = last_answer
            if level or last_call != (first, second):
                x = _by_kernel(first, second, graphs[level], alive[level], graphs[-1], stack, fuel)
            if x < 0:
                return TOO_HARD
            if not level:
                last_call, last_answer = (first, second), x
        elif op == WITHIN:  # it was rounded down to a whole number of these parts
            x, error, top = (numbers[top, 0] + 0.5) / first, 1 / first, top - 1
        elif op <= EQUAL:
            top -= 2
            x, error = _binary(
                op,
                numbers[top + 1, 0],
                numbers[top + 1, 1],
                numbers[top + 2, 0],
                numbers[top + 2, 1],
            )
        elif op <= FINITE:
            x, error = _unary(op, numbers[top, 0], numbers[top, 1])
            top -= 1
        elif op <= NOTHING:
            word = alive[level] if op == VERTICES else 0
        else:
            word, x = _on_sets(op, graphs[level], alive[level], sets[top - 1], sets[top])
            top -= 2 if op <= DISTANCE else 1
        if np.isnan(x) or np.isnan(error):
            return GIVES_UP
        top += 1
        numbers[top, 0], numbers[top, 1], sets[top] = x, error, word
    return _packed(numbers[top, 0], numbers[top, 1], program[place + 1])
