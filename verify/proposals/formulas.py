"""The formula for a quantity on a family of graphs, in the form that a paper would print."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from pardom.core.errors import InputError, Undecided
from pardom.core.formats.graphs import graph6
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.generators.named_graphs import graph_named, letters_in
from pardom.verify.engine.driver import Driver
from pardom.verify.engine.results import TIGHT_GRAPHS, Proposal, Proposals
from pardom.verify.hunt import run
from pardom.verify.hunt.claim import PROVING_SECONDS, ConjectureClaim, property_for
from pardom.verify.hunt.options import HuntOptions
from pardom.verify.hunt.parametric import ParametricFamily
from pardom.verify.language.statements import statement_of
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.powers import Periodic
from pardom.verify.proofs.slices import slices_of
from pardom.verify.proofs.terms import term_of
from pardom.verify.proposals.bounds import sum_of


def _linear(slope: Fraction, offset: Fraction, letter: str) -> str:
    """Write slope · letter + offset over one denominator."""
    below = Fraction(offset * slope.denominator).denominator * slope.denominator
    a, b = int(slope * below), int(offset * below)
    above = sum_of([(a, letter), (b, "")])
    if below == 1:
        return above
    return f"({above})/{below}" if a and b else f"{above}/{below}"


def _closed_form(values: Periodic, letter: str) -> tuple[str, list[Any]]:
    """Return a formula that is right from the start of the period, and its values before that."""
    start, rounds = values.start, range(values.start, values.start + values.period)
    if any(values.at(t) is None for t in rounds):
        raise Undecided("it is undefined on infinitely many members")
    slopes = {t: Fraction(values.slope(t)) for t in rounds}
    offsets = {t: Fraction(values.at(t)) - slopes[t] * t for t in rounds}
    slope, most = slopes[start], max(offsets.values())
    is_whole = all(values.at(t) % 1 == 0 for t in rounds) and slope.denominator > 1
    if len(set(slopes.values())) == 1 and is_whole and most - min(offsets.values()) < 1:
        is_a_ceiling = most and most + Fraction(1, slope.denominator) == 1
        text = f"ceil({_linear(slope, Fraction(0), letter)})"
        text = text if is_a_ceiling else f"floor({_linear(slope, most, letter)})"
        return text, [(slope * t + most) // 1 for t in range(start)]
    lines = {t % values.period: (slopes[t], offsets[t]) for t in rounds}
    period = next(
        p
        for p in range(1, values.period + 1)
        if values.period % p == 0 and all(lines[r] == lines[r % p] for r in lines)
    )
    usual = max(set(lines.values()), key=lambda line: (list(lines.values()).count(line), line))
    cases = [
        f"{_linear(*lines[r], letter)} if {letter} % {period} == {r} else "
        for r in range(period)
        if lines[r] != usual
    ]
    text = "".join(cases) + _linear(*usual, letter)
    before = [lines[t % period][0] * t + lines[t % period][1] for t in range(start)]
    return f"({text})" if cases else text, before


def formula_for(quantity: str, graph: str, defined: Mapping[str, Any], driver: Driver) -> Proposals:
    if not isinstance(graph, str) or len(letters := letters_in(graph)) != 1:
        raise InputError(f"a family has one free letter, as grid(5, t) has, not {graph!r:.60}")
    (letter,), slices = letters, slices_of(graph)
    tree = statement_of(quantity, defined, sort="number").tree
    if tree.op not in ("quantity", "len", "sum"):
        raise InputError(f"on a family, propose takes one name such as gamma, and not {tree.text}")
    deadline: Deadline = driver.deadline.by_default(PROVING_SECONDS)
    values = FamilyProver(slices, deadline.enforce).sequence(term_of(tree))
    text, before = _closed_form(values, letter)
    exceptions = {
        t: values.at(t) for t in range(slices.least, values.start) if values.at(t) != before[t]
    }
    where = " and ".join(f"{letter} != {t}" for t in exceptions) or None
    statement, family = f"{tree.text} == {text}", ParametricFamily.named(graph, {}, USUAL_TIMEOUT)
    conjecture = property_for(statement, where, defined, letters)
    claim = ConjectureClaim(conjecture, HuntOptions(), dict(defined), family, must_be_proved=True)
    if not (result := run.prove(claim, driver)):
        raise Undecided(f"{statement} was not proved: {'; '.join(result.doubts) or result.verdict}")
    regular = [t for t in range(slices.least, slices.least + 99) if t not in exceptions]
    tight = [graph6.encode(graph_named(graph, {letter: t})) for t in regular[:TIGHT_GRAPHS]]
    listed = [{letter: t, "value": value} for t, value in exceptions.items()]
    return Proposals([Proposal(statement, where, True, tight, graph, listed)])
