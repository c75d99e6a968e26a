"""The certificate of a proof: what was typed, the user's rules, and what the prover found."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from pardom.core.errors import Inconsistent
from pardom.core.model.exact import plainest
from pardom.core.model.serialisation import Json
from pardom.problems.local import Rule
from pardom.verify.proofs import checker
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.terms import Term


def _boxes(rule: Rule) -> Iterator[list[Any]]:
    """Cover what a rule allows by ranges of counts, greedily, so that a person can read it."""
    for own, allowed in enumerate(rule.table):
        uncovered = allowed.copy()
        while uncovered.any():
            lows = list(map(int, np.unravel_index(uncovered.argmax(), allowed.shape)))
            box = [slice(low, low + 1) for low in lows]
            for axis in range(allowed.ndim):
                fits = allowed[*box[:axis], :, *box[axis + 1 :]]
                fits = np.moveaxis(fits, axis, 0).reshape(len(allowed), -1).all(axis=1)
                low = high = lows[axis]
                while low > 0 and fits[low - 1]:
                    low -= 1
                while high < rule.counts_to and fits[high + 1]:
                    high += 1
                box[axis] = slice(low, high + 1)
            uncovered[*box] = False
            yield [own, [x.start for x in box], [x.stop - 1 for x in box]]


def rule_as_json(rule: Rule, goal: str) -> Json:
    costs, allows = list(map(str, rule.exact_costs)), list(_boxes(rule))
    return {"goal": goal, "costs": costs, "counts_to": rule.counts_to, "allows": allows}


def certificate_for(
    statement: str, where: str | None, graph: str | None, terms: Iterable[Term], proof: Json
) -> Json:
    rules = {
        term.node.value.name: rule_as_json(term.rule, "min" if term.sense > 0 else "max")
        for term in terms
        if term.rule and term.is_told
    }
    header = {"format": checker.FORMAT, "version": checker.VERSION}
    typed = {"statement": statement, "where": where, "graph": graph, "rules": rules}
    return dict(json.loads(json.dumps(header | typed | proof)))  # as it will be read from a file


def checked(certificate: Json, tick: checker.Tick) -> Sequence[str]:
    """Return the user's rules in the checker's words, once it has accepted a proof of ours."""
    try:
        return checker.check(certificate, tick)[1:]
    except checker.Rejected as reason:
        raise Inconsistent(f"pardom's checker rejects the table that it found: {reason}") from None


def replayed_optima(graph: str, prover: FamilyProver, t: int) -> dict[Term, Any]:
    """Return the prover's optima as the checker finds them, which is told only their periods."""
    certificate = checker.frozen(certificate_for("", None, graph, prover.sequences, prover.proof))
    names, optima = checker.Names(certificate["rules"]), dict.fromkeys(prover.optima_at(t))
    try:
        family = checker.Family(certificate, names, prover.tick)
        for term in optima:
            with suppress(checker.Undefined):
                name = names.term(checker.parsed(term.node.text if term.is_told else term.name))
                optima[term] = plainest(family.sequence(name).at(t))
    except checker.Rejected as reason:
        raise Inconsistent(f"pardom's checker rejects the table that it found: {reason}") from None
    return optima
