"""Replaying a SAT solver's proof, to find the hints that the checker follows. Not trusted.

Clause c is `literals[starts[c] : starts[c + 1]]`. The first `given` clauses are premises, and the
rest are lemmas. A clause is on the list of each of its first two literals: `links[c]` holds the
next entry of each list, and `heads[literal]` the first. Negative literals index from the end.
"""

from typing import Any

import numpy as np

from pardom.core.runtime.compiled import compiled

DELETE = 2**31 - 1
_NEVER = 2**31 - 1
_REVIVALS = 3


@compiled
def from_binary(proof: Any) -> Any:
    """Binary DRAT as numbers: 0 ends a clause, and `DELETE` opens one that is deleted."""
    numbers, count = np.empty(len(proof), np.int32), 0
    at_start, number, shift = True, 0, 0
    for byte in proof:
        if at_start:
            numbers[count] = DELETE
            count += byte == 100
            at_start = False
            continue
        number |= (int(np.int64(byte)) & 127) << shift
        shift += 7
        if byte < 128:
            numbers[count] = -(number >> 1) if number & 1 else number >> 1
            count += 1
            at_start, number, shift = number == 0, 0, 0
    return numbers[:count]


@compiled
def clauses_of(numbers: Any) -> Any:
    """The clauses that are not empty, and for each the number of the first that comes after it
    is deleted."""
    literals, starts, deaths = np.empty_like(numbers), [0], [_NEVER]
    latest, end, is_deleted, mark = {0: 0}, 0, False, 0
    for number in numbers:
        if number == DELETE:
            is_deleted = True
        elif number:
            literals[end] = number
            end += 1
            mixed = int(np.int64(number)) * 0x2545F4914F6CDD1D
            mark += (mixed ^ (mixed >> 29)) * 0x1B03738712FAD5C9
        else:
            if is_deleted and mark in latest:
                deaths[latest.pop(mark)] = len(starts) - 1
            elif not is_deleted and end > starts[-1]:
                latest[mark] = len(starts) - 1
                starts.append(end)
                deaths.append(_NEVER)
            end, is_deleted, mark = starts[-1], False, 0
    return literals[:end], np.array(starts), np.array(deaths)


@compiled
def _propagate(store: Any, state: Any, done: int, size: int, now: int) -> tuple[int, int]:
    """Follow `trail[done:size]`. Returns the trail's new size, and a false clause or −1."""
    literals, starts, deaths, heads, links = store
    is_true, reasons, trail = state
    while done < size:
        false = -trail[done]
        done += 1
        before, entry = -1, heads[false]
        while entry >= 0:
            c, side = entry >> 1, entry & 1
            after, first = links[entry], starts[c]
            other, stays = literals[first + 1 - side], deaths[c] > now
            if stays and not is_true[other]:
                for at in range(first + 2, starts[c + 1]):
                    if not is_true[-literals[at]]:
                        fresh = literals[at]
                        literals[first + side], literals[at] = fresh, false
                        links[entry], heads[fresh] = heads[fresh], entry
                        stays = False
                        break
                if stays:
                    if is_true[-other]:
                        return size, c
                    is_true[other], reasons[abs(other)], trail[size] = True, c, other
                    size += 1
            if stays:
                before = entry
            elif before < 0:
                heads[false] = after
            else:
                links[before] = after
            entry = after
    return size, -1


@compiled
def _attach(store: Any, state: Any, c: int, size: int, now: int) -> tuple[int, int]:
    """Add clause c where nothing is assumed, and propagate it."""
    literals, starts, _, heads, links = store
    is_true, reasons, trail = state
    first, free = starts[c], 0
    for at in range(first, starts[c + 1]):
        literal = literals[at]
        if is_true[literal]:
            return size, -1
        if not is_true[-literal] and free < 2 and (free == 0 or literal != literals[first]):
            literals[at], literals[first + free] = literals[first + free], literal
            free += 1
    if free == 0:
        return size, c
    if free == 1:
        unit = literals[first]
        is_true[unit], reasons[abs(unit)], trail[size] = True, c, unit
        return _propagate(store, state, size, size + 1, now)
    for side in range(2):
        links[2 * c + side] = heads[literals[first + side]]
        heads[literals[first + side]] = 2 * c + side
    return size, -1


@compiled
def _derive(store: Any, state: Any, c: int, root: int, marks: Any, hints: Any) -> bool:
    """Whether clause c follows by unit propagation. If so, append its hints, last first."""
    literals, starts = store[0], store[1]
    is_true, reasons, trail = state
    size, follows, conflict = root, False, -1
    for literal in literals[starts[c] : starts[c + 1]]:
        follows |= is_true[literal]
        if not is_true[literal] and not is_true[-literal]:
            is_true[-literal], reasons[abs(literal)], trail[size] = True, -1, -literal
            size += 1
    if not follows:
        size, conflict = _propagate(store, state, root, size, c)
    used = conflict
    for place in range(size - 1, root - 2, -1):
        if used >= 0:
            hints.append(np.int32(used))
            for literal in literals[starts[used] : starts[used + 1]]:
                marks[abs(literal)] = c
        if place >= root:
            is_true[trail[place]] = False
            used = reasons[abs(trail[place])] if marks[abs(trail[place])] == c else -1
    return follows or conflict >= 0


@compiled
def replay(literals: Any, starts: Any, deaths: Any, given: int, variables: int) -> Any:
    """Steps (clause, literal, end of its hints), the hints, and whether every lemma followed.

    A step derives a lemma; or with clause −1, the unit `literal`, or for literal 0 a conflict.
    """
    count, signed = len(starts) - 1, 2 * variables + 1
    heads = np.full(signed, -1, np.int32)
    store = (literals, starts, deaths, heads, np.empty(2 * count, np.int32))
    reasons, trail = np.empty(variables + 1, np.int32), np.empty(variables + 1, np.int32)
    state = (np.zeros(signed, np.bool_), reasons, trail)
    marks, steps, hints = np.full(variables + 1, -1), [(-1, 0, 0)], [np.int32(0)]
    hints.pop()
    size, reported, conflict, revivals, c, attached = 0, 0, -1, 0, 0, 0
    while c < count and conflict < 0:
        if attached == c >= given:
            if not _derive(store, state, c, size, marks, hints):
                # Deletions only save time, and a solver may bring a deleted clause back.
                if revivals > _REVIVALS:
                    break
                revivals += 1
                deaths[deaths <= (c if revivals < _REVIVALS else count)] = _NEVER
                heads[:], attached = -1, 0
                continue
            steps.append((c, 0, len(hints)))
        size, conflict = _attach(store, state, attached, size, c)
        attached += 1
        c = max(c, attached)
        for unit in trail[reported:size]:
            hints.append(reasons[abs(unit)])
            steps.append((-1, int(np.int64(unit)), len(hints)))
        reported = size
    if conflict >= 0:
        hints.append(np.int32(conflict))
        steps.append((-1, 0, len(hints)))
    return np.array(steps), np.array(hints), conflict >= 0 or c == count


@compiled
def needed_steps(steps: Any, hints: Any, count: int) -> Any:
    """The units and the conflict, and all that they rest on."""
    is_used, is_needed = np.zeros(count, np.bool_), np.zeros(len(steps), np.bool_)
    for step in range(len(steps) - 1, 0, -1):
        if steps[step, 0] < 0 or is_used[steps[step, 0]]:
            is_needed[step] = True
            is_used[hints[steps[step - 1, 2] : steps[step, 2]]] = True
    return np.flatnonzero(is_needed)
