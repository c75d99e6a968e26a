"""The fixture `pardom_judge`. Nothing else of pardom loads until a test asks for it."""

from collections.abc import Callable
from typing import Any

import pytest


@pytest.fixture
def pardom_judge() -> Callable[..., Any]:
    """`pardom.judge`, but failing the test, with the shrunk case, unless the verdict is `holds`."""
    from pardom.reports import terminal
    from pardom.verifying import judge

    def judged(solver: Any, problem: str = "gamma", **options: Any) -> Any:
        result = judge(solver, problem, **options)
        if not result:
            pytest.fail(f"{terminal.text(result)}\nVertices count from 1 here.", pytrace=False)
        return result

    return judged
