"""The certificate of a proof: what was typed, the user's rules, and what the prover found."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from pardom.core.model.serialisation import Json
from pardom.problems.local import Rule
from pardom.verify.proofs import checker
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


def certificate_for(
    statement: str, where: str | None, graph: str | None, terms: Iterable[Term], proof: Json
) -> Json:
    rules = {
        term.node.value.name: {
            "goal": "min" if term.sense > 0 else "max",
            "costs": list(map(str, term.costs)),
            "counts_to": term.rule.counts_to,
            "allows": list(_boxes(term.rule)),
        }
        for term in terms
        if term.rule and term.is_users
    }
    header = {"format": checker.FORMAT, "version": checker.VERSION}
    typed = {"statement": statement, "where": where, "graph": graph, "rules": rules}
    return dict(json.loads(json.dumps(header | typed | proof)))  # as it will be read from a file
