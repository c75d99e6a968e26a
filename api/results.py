"""The results that the public functions return, which show themselves as text and in a notebook."""

from dataclasses import fields
from typing import Any, TypeVar

from pardom.verify.engine import results

Shown = TypeVar("Shown", bound="_Shown")


class _Shown:
    @classmethod
    def _of(cls: type[Shown], plain: Any) -> Shown:
        return cls(**{each.name: getattr(plain, each.name) for each in fields(plain)})

    def __str__(self: Any) -> str:
        from pardom.reports import terminal

        return terminal.summary(self)

    def _repr_html_(self: Any) -> str:
        from pardom import publishing

        return publishing.for_a_notebook(self)


class CheckResult(_Shown, results.CheckResult):
    """What `check` found: a `verdict`, and one result for each of the `claims`."""


class JudgeResult(_Shown, results.JudgeResult):
    """What `judge` found: a `verdict`, and one of the `findings` for each distinct fault."""


class HuntResult(_Shown, results.HuntResult):
    """What `hunt` found: a `verdict`, its `findings`, and what it `covered`."""


class ReplayResult(_Shown, results.Result):
    """What `replay` found: the case has `findings` if it still fails."""
