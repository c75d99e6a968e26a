"""The paper's reductions. `pad` and `clause_graph` are public."""

from pardom.reductions.max2sat import clause_graph
from pardom.reductions.padding import pad

__all__ = ["clause_graph", "pad"]
