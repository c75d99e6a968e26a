"""Offers proofs for statements that are false. `python tests/forging_proofs.py SECONDS` is long."""

import copy
import random
import sys
import time
from collections import Counter
from fractions import Fraction
from itertools import count

from random_theorems import random_bound

from pardom.verify.language.linear import ONE
from pardom.verify.language.statements import statement_of
from pardom.verify.proofs import checker
from pardom.verify.proofs.bounds import Bounds
from pardom.verify.proofs.operations import CLASSES


def _places(value):
    """Yield each list inside it, with each of its indices."""
    items = value.values() if isinstance(value, dict) else value
    for index, item in enumerate(items if isinstance(value, dict | list) else ()):
        if isinstance(value, list):
            yield value, index
        yield from _places(item)


def _tampered(rng, certificate):
    forged = copy.deepcopy(certificate)
    for _ in range(rng.randint(1, 3)):
        if places := list(_places(forged["tables"])):
            items, index = rng.choice(places)
            if type(items[index]) is int:
                items[index] = rng.choice([None, 0, items[index] - 1, items[index] + 1])
            elif rng.random() < 0.5:
                del items[index]
            else:
                items[index] = copy.deepcopy(rng.choice(items))
    return forged


def _refitted(certificate, false):
    """Yield it with the false statement's constant, and then with rows that meet that too."""
    forged = copy.deepcopy(certificate)
    tree = statement_of(false.statement, false.define).tree
    (form,) = Bounds(tree, CLASSES[forged["class"]]).forms
    table = forged["tables"][-1]
    lowered = table["copies"] * (int(form.get(ONE, 0)) - table["constant"])
    table["constant"] = int(form.get(ONE, 0))
    yield copy.deepcopy(forged)
    for _, entries in table["rows"]:
        entries[:] = [x if x is None else x - lowered for x in entries]
    yield copy.deepcopy(forged)
    for key, empty in (("rows", []), ("columns", []), ("copies", 2 * table["copies"])):
        yield forged | {"tables": [*forged["tables"][:-1], table | {key: empty}]}
    yield forged | {"tables": []}


def forge(seed):
    """Count the forgeries that were rejected, by the reason. One that is accepted is an error."""
    rng, reasons = random.Random(seed), Counter()
    true = random_bound(rng)
    if not (true.sides and isinstance(certificate := true.decided(), dict)):
        return reasons
    checker.check(certificate)
    false = true._replace(right=true.right - Fraction(1, 2))
    if not false.first_failure:
        return reasons
    offers = [certificate | {"statement": false.statement}]
    offers += [] if true.graph else _refitted(offers[0], false)
    for forged in [*offers, *(_tampered(rng, rng.choice(offers)) for _ in range(12))]:
        try:
            checker.check(forged)
        except checker.Rejected as reason:
            reasons[" ".join(str(reason).split()[:3]) if str(reason)[0].isalpha() else "range"] += 1
        else:
            raise AssertionError(f"seed {seed}: accepted {forged}")
    return reasons


if __name__ == "__main__":
    end, total = time.monotonic() + float(sys.argv[1]), Counter()
    for seed in count():
        total += forge(seed)
        if time.monotonic() > end:
            break
    print(f"{seed + 1:,} seeds, and no proof of a false statement accepted")
    print("\n".join(f"{number:>12,} {reason} …" for reason, number in total.most_common(12)))
