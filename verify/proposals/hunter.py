"""Many hunts under one hypothesis."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from pardom.core.model.exact import plainest
from pardom.core.model.graph import Instance
from pardom.verify.engine.claims import verify
from pardom.verify.engine.driver import Driver
from pardom.verify.engine.results import Result
from pardom.verify.hunt.claim import ConjectureClaim, property_for
from pardom.verify.hunt.options import HuntOptions
from pardom.verify.language.evaluation import Evaluation
from pardom.verify.language.tree import Node
from pardom.verify.language.values import values_for


@dataclass(frozen=True)
class Hunter:
    where: Any
    defined: Mapping[str, Any]
    options: HuntOptions
    driver: Driver

    def claim(self, statement: str) -> ConjectureClaim:
        """A graph from a file is not shrunk, since the file is the class."""
        conjecture = property_for(statement, self.where, self.defined)
        may_shrink = self.options.source is None
        return ConjectureClaim(conjecture, self.options, dict(self.defined), may_shrink=may_shrink)

    def hunt(self, statement: str, budget: str) -> Result:
        return verify([self.claim(statement)], self.driver, self.options.seed, budget)[0].result


def value_on(instance: Instance, expression: Node) -> Any:
    value = Evaluation(values_for(instance, expression.quantities)).value(expression, {})
    return plainest(value) if isinstance(value, Fraction) else value
