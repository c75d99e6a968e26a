"""What stays of a fault when the same case ends undecided."""

import pytest

from pardom.core.errors import Inconsistent, OutOfTime, TooLarge, Undecided
from pardom.core.model.graph import Graph
from pardom.verify.engine.cases import Case, Fault, RetriedAlone, Seen, observe

COUNTEREXAMPLE = Fault("counterexample", "false at k = 1")
ERRATUM = Fault("erratum", "false as printed", repair="at most k")


@pytest.fixture(params=["plain", "retried alone"])
def observed(request, tmp_path):
    def run(first, doubt):
        def check(_case):
            yield first
            raise doubt("no answer at k = 2")

        wrapped = check if request.param == "plain" else RetriedAlone(check, tmp_path)
        return observe(wrapped, Case(Graph(2)))

    return run


@pytest.mark.parametrize("doubt", [Undecided, TooLarge])
def test_a_counterexample_outlives_a_later_doubt(observed, doubt):
    assert observed(COUNTEREXAMPLE, doubt) == [COUNTEREXAMPLE]


@pytest.mark.parametrize("first", [ERRATUM, Seen("a branch"), None])
def test_anything_less_leaves_the_case_undecided(observed, first):
    with pytest.raises(Undecided):
        observed(first, Undecided)


def test_oracles_that_disagree_withdraw_a_counterexample(observed):
    assert [fault.kind for fault in observed(COUNTEREXAMPLE, Inconsistent)] == ["oracle"]


def test_a_deadline_still_ends_the_run(observed):
    with pytest.raises(OutOfTime):
        observed(COUNTEREXAMPLE, OutOfTime)
