"""Section 2 for all instances: the gadgets of its reductions, and two steps that z3 decides."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from pardom.core.errors import Undecided
from pardom.reductions.gadgets import Gadget
from pardom.reductions.reduction import Reduction
from pardom.verify.engine.results import Theorem
from pardom.verify.proofs import gadget_checker
from pardom.verify.proofs.gadget_checker import Rejected, require
from pardom.verify.reductions.proving import claim_of, theorem_of

FORMAT, VERSION = "pardom-paper-proof", 1
_SECONDS_FOR_Z3 = 60

# The proof holds for any number of copies of a hub that no other gadget names.
PADDING = Reduction.from_gadgets(
    "dominating-set",
    "partial-domination",
    vertex=Gadget("x"),
    edge=Gadget("A.x - B.x"),
    hub=Gadget("isolated", allows=1),
)
_VARIABLE = Gadget("pos - neg - guard - pos", twins={"guard": 2})
_CLAUSE, _HUB = Gadget("A.lit - c - B.lit, c - hub.d"), Gadget("A.pos - d - A.neg")
SATISFYING = Reduction.from_gadgets(
    "2-sat", "dominating-set", variable=replace(_VARIABLE, adds=1), clause=_CLAUSE, hub=_HUB
)
COVERING = Reduction.from_gadgets(
    "max-2-sat",
    "k-set",
    variable=replace(_VARIABLE, adds=(2, 2), allows=1),
    clause=_CLAUSE,
    hub=replace(_HUB, adds=1),
)


def _rounding(z3: Any, is_spoilt: bool) -> Any:
    """`share` is α⌊n/α⌋. Spoilt, it is α⌈n/α⌉."""
    (n, dominated), (alpha, share) = z3.Ints("n dominated"), z3.Reals("alpha share")
    is_rounded = [share - alpha < n, n <= share] if is_spoilt else [share <= n, n < share + alpha]
    known = z3.And(alpha > 0, alpha <= 1, *is_rounded)
    return z3.Implies(known, (dominated >= share) == (dominated >= n))


def _thresholds(z3: Any, is_spoilt: bool) -> Any:
    """`most` attains cover(k), and `fewest` attains γ_{i/n}. Spoilt, it says γ_{i/n} < k."""
    sets, (i, k) = z3.DeclareSort("Vertices"), z3.Ints("i k")
    size, coverage = (z3.Function(name, sets, z3.IntSort()) for name in ("size", "coverage"))
    any_set, most, fewest = z3.Consts("any_set most fewest", sets)
    known = z3.And(
        size(most) <= k,
        z3.ForAll(any_set, z3.Implies(size(any_set) <= k, coverage(any_set) <= coverage(most))),
        coverage(fewest) >= i,
        z3.ForAll(any_set, z3.Implies(coverage(any_set) >= i, size(any_set) >= size(fewest))),
    )
    return z3.Implies(known, (coverage(most) >= i) == (size(fewest) <= k - int(is_spoilt)))


class _Plan(NamedTuple):
    """What proves one claim. No instance may miss its bound by more than an `excess`."""

    scope: str
    reduction: Reduction | None = None
    excess: int | None = None
    step: Callable[[Any, bool], Any] | None = None
    step_in_words: str = ""


_PLANS = {
    "theorem-1": _Plan(
        "every graph and every α",
        PADDING,
        step=_rounding,
        step_in_words="a whole number is at least α⌊n/α⌋ exactly when it is at least n, so that "
        "as many vertices may be missed as were added",
    ),
    "theorem-2": _Plan(
        "every graph",
        step=_thresholds,
        step_in_words="cover(k) ≥ i exactly when γ_{i/n} ≤ k, so that n values of either give "
        "the other",
    ),
    "lemma-1": _Plan("every formula", SATISFYING, excess=1),
    "lemma-2": _Plan(
        "every formula as to cover(n), while the form of the optimal sets is only tested", COVERING
    ),
}


def _is_valid(formula: Callable[[Any, bool], Any]) -> bool:
    """Its spoilt form must fail, or its hypotheses might be empty."""
    import z3

    answers = []
    for is_spoilt in (False, True):
        solver = z3.Solver()
        solver.set(timeout=1000 * _SECONDS_FOR_Z3)
        answers.append(solver.check(z3.Not(formula(z3, is_spoilt))))
    if z3.unknown in answers:
        raise Undecided("z3 could not decide a step")
    return answers == [z3.unsat, z3.sat]


def check(certificate: Any) -> list[str]:
    """The certificate only names a step for z3, which decides it again."""
    plan = _PLANS.get(str(certificate.get("claim")))
    if plan is None:
        raise Rejected("it is for no claim that has a proof")
    lines = [f"{certificate['claim']}, for {plan.scope}"]
    if plan.reduction:
        lines += gadget_checker.check(own := certificate.get("reduction"))
        require(own | claim_of(plan.reduction) == own, "it has other gadgets")
        excess = own["proofs"].get("always", {}).get("number")
        require(excess == plan.excess, "it does not bound the optimum of a NO")
    if plan.step:
        require(_is_valid(plan.step), "z3 does not confirm a step")
        lines.append(f"by z3: {plan.step_in_words}")
    return lines


def prove(claim: str, seconds: float) -> Theorem:
    plan = _PLANS[claim]
    gadgets = theorem_of(plan.reduction, seconds, plan.excess) if plan.reduction else None
    certificate = {"format": FORMAT, "version": VERSION, "claim": claim}
    certificate["reduction"] = gadgets and gadgets.certificate
    try:
        check(certificate)
    except Rejected as reason:
        raise Undecided(str(reason)) from None
    said = [gadgets.argument] if gadgets else []
    said += [f"The solver z3 proves that {plan.step_in_words}."] if plan.step else []
    return Theorem(certificate, plan.scope, " ".join(said), ())
