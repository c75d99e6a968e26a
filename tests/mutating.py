"""`make mutants`: plant faults in the paper's solvers, reductions and geometry, and run `check`.

mutmut and cosmic-ray start a test suite anew for each mutant, which would take days here. This
forks a warm process, swaps the code of the mutated functions, and runs the claims that use them.

    python tests/mutating.py [COUNT] [JOBS]    # a seeded sample; by default all
"""

import ast
import copy
import inspect
import os
import signal
import sys
import time
from collections import Counter
from importlib import import_module
from pathlib import Path
from random import Random
from types import FunctionType

import pardom
from pardom.solvers import any_model, registry
from pardom.verify.engine import oracles
from pardom.verify.engine.shrinker import Shrinker

INTERVALS = ["theorem-4", "theorem-5"]
BOXES = ["square-dp", "lemma-3", "theorem-6", "rectangle-dp", "theorem-8", "remark-5", "remark-1"]
CLAIMS_OF = {
    "solvers.paper.unit_intervals": INTERVALS,
    "solvers.paper.max_tree": INTERVALS,
    "solvers.paper.all_intervals": ["theorem-5"],
    "solvers.paper.box_recurrence": BOXES[:1],
    "solvers.paper.layout": ["theorem-5"],
    "solvers.paper.dispatch": ["remark-4", "remark-5", *INTERVALS, "square-dp", "lemma-1"],
    "solvers.paper.two_sat": ["lemma-1"],
    "reductions.paper.padding": ["theorem-1"],
    "reductions.paper.equivalences": ["theorem-2", "corollary-1", "theorem-3"],
    "reductions.paper.max2sat": ["lemma-1", "lemma-2", "theorem-3"],
    "solvers.paper.boxes": BOXES,
    "core.model.line": BOXES,
    "core.model.shapes": ["square-dp", "theorem-7", "theorem-8", "rectangle-dp"],
}
# Messages, refusals and conveniences for Python callers are the business of the tests.
LEFT_OUT = {"pad", "clause_graph", "as_line", "_pair", "stabbing_line", "__post_init__"}
BY_HAND = [
    (
        "is_proper: the last pair",
        "solvers.paper.unit_intervals",
        "pairwise(layout)",
        "pairwise(layout[:-1])",
    ),
    (
        "Theorem 2: floats",
        "reductions.paper.equivalences",
        "math.ceil(alpha *",
        "math.ceil(float(alpha) *",
    ),
    ("the direction (−1, 0)", "solvers.paper.dispatch", "direction[1] == 0", "direction[0] > 0"),
    ("an unverified layout", "solvers.paper.layout", "overlaps == graph.m", "overlaps >= graph.m"),
    (
        "labels that collide",
        "reductions.paper.padding",
        "count() if i not in taken",
        "count(plain.n)",
    ),
    ("the printed c_d", "solvers.paper.all_intervals", "c_d[i][j] += 1", "c_d[i][j] = 1"),
    ("Result 1: 3", "solvers.paper.boxes", "dominators=4", "dominators=3"),
    ("Result 1: 5", "solvers.paper.boxes", "dominators=4", "dominators=5"),
    ("Lemma 4: 7", "solvers.paper.boxes", "dominators=8", "dominators=7"),
    ("Lemma 4: box", "solvers.paper.boxes", "8 * unit_squared", "7 * unit_squared"),
    (
        "Lemma 6: P",
        "solvers.paper.boxes",
        "ceil_sqrt(2 * length_squared)",
        "ceil_sqrt(length_squared)",
    ),
    ("disks: P", "solvers.paper.boxes", "ceil_sqrt(2 * (largest", "ceil_sqrt((largest"),
    ("cap: 3P - 2", "solvers.paper.boxes", "self.dominators - 1", "self.dominators - 2"),
    ("a slanted box", "solvers.paper.boxes", "along(point)\n", "along(point) + point[1] / 50\n"),
    ("3 in a box", "solvers.paper.box_recurrence", "min(cap, len(box))", "min(3, cap, len(box))"),
    ("near ties: boxes", "solvers.paper.boxes", "along**2 / self", "float(along) ** 2 / self"),
    ("near ties: shapes", "core.model.shapes", "largest * _FLOAT_SLACK, True", "0.0, True"),
    (
        "near ties: disks",
        "core.model.shapes",
        "4 * distance_squared <=",
        "4 * distance_squared - 1e-13 <=",
    ),
    (
        "Theorem 4: slower",
        "solvers.paper.max_tree",
        "        best, low, high = NONE,",
        "        return max(self.cells[among.start + self.size : among.stop + self.size], "
        "default=NONE)\n        best, low, high = NONE,",
    ),
    (
        "Theorem 4: O(nk) space",
        "solvers.paper.unit_intervals",
        "        terms = terms_after(f)",
        "        undefined = [undefined, terms]\n        terms = terms_after(f)",
    ),
    (
        "Theorem 4: O(n²) space",
        "solvers.paper.unit_intervals",
        "        self.z_up_to =",
        "        self.pairs = [[0] * self.n for _ in a]\n        self.z_up_to =",
    ),
    (
        "Theorem 5: slower in k",
        "solvers.paper.all_intervals",
        "        p, terms = self.p, {}",
        "        p, terms = self.p, {}\n        self.seen = [*getattr(self, 'seen', []), f]\n"
        "        [max(x) for x in self.seen for _ in p.indices]",
    ),
    (
        "Theorem 5: slower in n",
        "solvers.paper.all_intervals",
        "(1 + f[j] + y + x + d",
        "(1 + f[j] + 0 * max(f[1:]) + y + x + d",
    ),
    (
        "the box recurrence: slower",
        "solvers.paper.box_recurrence",
        "value + d_S.bit_count()",
        "value + sum(d_S >> v & 1 for v in range(d_S.bit_length()))",
    ),
    *(
        (f"{name} looks back at eight", f"solvers.paper.{module}", old, f"{old[:-1]}[-8:]{old[-1]}")
        for name, module, old in (
            ("Theorem 4: T1", "unit_intervals", "D1.best(p.far(i))"),
            ("Theorem 5: T1", "all_intervals", "in p.far(i)]"),
        )
    ),
    ("Theorem 2: calls", "reductions.paper.equivalences", "= k_set(k)", "= k_set(k) and k_set(k)"),
    (
        "Theorem 2: one call more",
        "reductions.paper.equivalences",
        "    last = max(",
        "    partial(Fraction(1))\n    last = max(",
    ),
]
SWAPS = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq,
    ast.And: ast.Or, ast.Or: ast.And, ast.BitOr: ast.BitAnd, ast.BitAnd: ast.BitOr,
}  # fmt: skip
NAMES = {"min": "max", "max": "min", "floor": "ceil", "ceil": "floor"}
SECONDS = {"quick": 30, "standard": 200}


def source_of(module):
    return Path(import_module(f"pardom.{module}").__file__).read_text()


def changed(node):
    new = copy.copy(node)
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign) and type(node.op) in SWAPS:
        new.op = SWAPS[type(node.op)]()
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in SWAPS:
        new.ops = [SWAPS[type(node.ops[0])](), *node.ops[1:]]
    elif isinstance(node, ast.Constant) and type(node.value) is int:
        new.value += 1
    elif isinstance(node, ast.Name) and node.id in NAMES:
        new.id = NAMES[node.id]
    elif isinstance(node, ast.Attribute) and node.attr in NAMES:
        new.attr = NAMES[node.attr]
    else:
        return None
    return new


def nodes_in(node, is_inside=False):
    if isinstance(node, ast.Raise) or getattr(node, "name", "") in LEFT_OUT:
        return
    if is_inside:
        yield node
    if isinstance(node, ast.FunctionDef):
        children = node.body
    else:
        children = [node.value] if isinstance(node, ast.AnnAssign) else ast.iter_child_nodes(node)
    for child in filter(None, children):
        yield from nodes_in(child, is_inside or isinstance(node, ast.FunctionDef))


def generated():
    for module in list(CLAIMS_OF)[:-1]:
        tree = ast.parse(source_of(module))
        for node in list(nodes_in(tree)):
            if new := changed(node):
                name = f"{module}:{node.lineno}:{node.col_offset} {ast.unparse(new):.70}"
                old, node.__dict__ = node.__dict__, new.__dict__
                yield name, module, ast.unparse(tree)
                node.__dict__ = old


def by_hand():
    for name, module, old, new in BY_HAND:
        assert old in source_of(module), name
        yield name, module, source_of(module).replace(old, new, 1)


def plant(module, source):
    """In place, so that everything that has imported a function gets the fault."""
    loaded = import_module(f"pardom.{module}")

    def swap(code, owner):
        for inner in code.co_consts:
            if old := hasattr(inner, "co_name") and vars(owner).get(inner.co_name):
                old = getattr(old, "fget", getattr(old, "func", getattr(old, "__func__", old)))
                if isinstance(old := inspect.unwrap(old), FunctionType):
                    old.__code__ = inner
                elif isinstance(old, type):
                    swap(inner, old)

    swap(compile(source, loaded.__file__, "exec"), loaded)


def summary(claim, budget):
    result = pardom.check(claim, budget=budget, jobs=1)
    return result.verdict, sorted(finding.repair or finding.kind for finding in result.findings)


OUTCOMES = {1: "quick", 2: "standard", 3: "a crash", -signal.SIGALRM: "no end", 0: "SURVIVED"}


def status_of(module, source, expected):
    plant(module, source)
    try:
        for status, budget in enumerate(("quick", "standard"), 1):
            for claim in CLAIMS_OF[module]:
                signal.alarm(SECONDS[budget])
                if summary(claim, budget) != expected[claim]:
                    return status
    except Exception:
        return 3
    return 0


def main(count=None, jobs=2):
    # The oracles run in this process, which is ended as a whole. Certificates would need workers.
    registry.streamed = lambda tasks, _: tasks[0]()
    any_model.streamed = lambda tasks, *_: tasks[0]()
    oracles.Oracles._certify = lambda *_: None
    Shrinker.run = lambda *_: True
    expected = {c: summary(c, "quick") for c in set().union(*CLAIMS_OF.values())}
    everything = list(generated())
    mutants = [*by_hand(), *Random(0).sample(everything, count or len(everything))]
    running, tally = {}, Counter()
    while mutants or running:
        if mutants and len(running) < jobs:
            name, module, source = mutants.pop(0)
            if (pid := os.fork()) == 0:
                os._exit(status_of(module, source, expected))
            running[pid] = name, time.monotonic()
            continue
        pid, status = os.wait()
        if pid in running:
            name, start = running.pop(pid)
            tally[outcome := OUTCOMES.get(os.waitstatus_to_exitcode(status), "a crash")] += 1
            print(f"{outcome:<10}{time.monotonic() - start:4.0f} s  {name}", flush=True)
    print(f"of {len(BY_HAND)} by hand and {len(everything)} generated: {dict(tally)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
