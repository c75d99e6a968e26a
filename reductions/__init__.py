"""Reductions. `pad`, `clause_graph` and the module `textbook` are public."""

from importlib import import_module

from pardom.reductions.paper.max2sat import clause_graph
from pardom.reductions.paper.padding import pad

__all__ = ["clause_graph", "pad", "textbook"]


def __getattr__(name: str) -> object:
    """On first use, since the catalogue loads networkx."""
    if name != "textbook":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.textbook")
