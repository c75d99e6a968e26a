"""The fixtures `pardom_judge` and `pardom_check`. Nothing else loads until a test asks for one."""

from collections.abc import Callable
from typing import Any

import pytest


def _unless_it_holds(result: Any, note: str = "") -> Any:
    from pardom.reports import terminal

    if not result:
        pytest.fail(terminal.text(result) + note, pytrace=False)
    return result


@pytest.fixture
def pardom_check() -> Callable[..., Any]:
    """`pardom.check`, but failing the test, with the shrunk case, unless all of it holds."""
    from pardom.verifying import check

    return lambda *claims, **options: _unless_it_holds(check(*claims, **options))


@pytest.fixture
def pardom_judge(pardom_check: Callable[..., Any]) -> Callable[..., Any]:
    """Likewise `pardom.judge`."""
    from pardom.verify.claims.catalogue import Record
    from pardom.verifying import judge

    def judged(solver: Any, problem: Any = "gamma", **options: Any) -> Any:
        if isinstance(solver, Record):
            return pardom_check(solver, **options)
        return _unless_it_holds(judge(solver, problem, **options), "\nVertices count from 1 here.")

    return judged
