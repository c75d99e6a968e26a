"""The shrinker: it applies the passes to a failing case until none of them finds a simpler one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from pardom.core.errors import InputError, OutOfTime, Undecided
from pardom.core.model.serialisation import Subject
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.generators.shrinking import Pass, simplicity
from pardom.verify.engine.cases import Case, Fault, Params, Property, Skip, observe
from pardom.verify.engine.tally import Failure

_PLAIN_ALPHAS = [Fraction(1), Fraction(1, 2), Fraction(3, 4), Fraction(4, 5)]
SHRINK_SECONDS = 120


def fault_in(check: Property, case: Case, key: str) -> Fault | None:
    """The fault of this key, if the case shows it."""
    try:
        observations = observe(check, case)
    except (Skip, Undecided, InputError):  # a simpler case may be one that `check` refuses
        return None
    return next((o for o in observations if isinstance(o, Fault) and o.key == key), None)


class Shrinker:
    """`failure` is the simplest so far. It stays `allowed`, and keeps the fault that it had."""

    def __init__(
        self,
        check: Property,
        failure: Failure,
        passes: Sequence[Pass],
        allowed: Callable[[Subject], bool],
        on_improvement: Callable[[Failure], None] | None = None,
    ) -> None:
        self.check, self.failure, self.passes, self.allowed = check, failure, passes, allowed
        self.on_improvement = on_improvement
        self.deadline = NEVER

    def run(self, deadline: Deadline) -> bool:
        """Whether it reached a case that no pass improves, before the deadline."""
        self.deadline, before = deadline, None
        try:
            with alarm(deadline):  # a single try may be slow
                while self.failure is not before:
                    before = self.failure
                    for shrinking_pass in self.passes:
                        shrinking_pass(self.failure.case.subject, self._adopt_subject)
                    self._lower_parameters()
        except OutOfTime:
            return False
        return True

    def _adopt_subject(self, subject: Subject) -> bool:
        """With the same k, with one less, or with one less for each vertex that went."""
        self.deadline.enforce()
        case = self.failure.case
        smaller = replace(case, subject=subject, known=None)
        if not smaller.n:
            return False
        # The order starts with n, so the rest of it, which can be costly, is seldom needed.
        if smaller.n >= case.n and simplicity(subject) >= simplicity(case.subject):
            return False
        if not self.allowed(subject):
            return False
        if "k" not in case.params or smaller.n == case.n:
            return self._adopt(smaller)
        k = case.params["k"]
        budgets = dict.fromkeys([k, max(0, k - 1), max(0, k - (case.n - smaller.n))])
        return any(self._adopt(smaller.with_params({"k": x})) for x in budgets if x <= smaller.n)

    def _lower_parameters(self) -> None:
        case = replace(self.failure.case, known=None)
        plainer: list[Params] = []
        if "k" in case.params:
            k = int(case.params["k"])
            plainer += [{"k": x} for x in sorted({0, 1, 2, k // 2, k - 1}) if 0 <= x < k]
        if "alpha" in case.params:
            denominator = case.params["alpha"].denominator
            plainer += [{"alpha": x} for x in _PLAIN_ALPHAS if x.denominator < denominator]
        for params in plainer:
            if self._adopt(case.with_params(params)):
                return

    def _adopt(self, case: Case) -> bool:
        """Take the case over if it still fails in the same way."""
        self.deadline.enforce()
        fault = fault_in(self.check, case, self.failure.fault.key)
        if fault is None:
            return False
        narrowed = case.with_params(fault.params)
        self.failure = Failure(narrowed, replace(fault, params={}), self.failure.place)
        if self.on_improvement:
            self.on_improvement(self.failure)
        return True
