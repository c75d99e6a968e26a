"""What `check` and `replay` need of a claim that brings its own way of being run."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from pardom.core.model.serialisation import Json
from pardom.verify.engine.cases import Case, Property
from pardom.verify.engine.driver import Driver
from pardom.verify.engine.results import ClaimResult, Presentation


@dataclass(frozen=True)
class UserClaim(ABC):
    """`timeout` is for one call of a user's function, and `file` is "FILE.py:NAME"."""

    id: str
    timeout: float
    file: str | None

    @property
    def in_a_finding(self) -> Json:
        return {"claim": self.id} | ({"claim_file": self.file} if self.file else {})

    @property
    @abstractmethod
    def in_plain_words(self) -> str: ...

    @property
    @abstractmethod
    def presentation(self) -> Presentation: ...

    @abstractmethod
    def checked(self, budget: str, seed: int, driver: Driver) -> ClaimResult: ...

    @abstractmethod
    def again(self, case: Case) -> tuple[Property, Case]:
        """What a replay runs for a saved case."""
