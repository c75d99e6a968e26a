"""The results that the public functions return, which show themselves as text and in a notebook."""

from dataclasses import fields
from typing import Any, Self

from pardom.core.runtime.user_files import note_result
from pardom.verify.engine import results


class _Shown:
    @classmethod
    def _of(cls, plain: Any) -> Self:
        note_result(plain)
        return cls(**{each.name: getattr(plain, each.name) for each in fields(plain)})

    def __str__(self: Any) -> str:
        from pardom.reports import terminal

        return terminal.summary(self)

    def _repr_html_(self: Any) -> str:
        from pardom import publishing

        return publishing.for_a_notebook(self)


class CheckResult(_Shown, results.CheckResult):
    """What `check` found: a `verdict`, and one result for each of the `claims`."""


class Result(_Shown, results.Result):
    """What `judge`, `hunt` or `replay` found: a `verdict`, its `findings`, and the JSON keys."""
