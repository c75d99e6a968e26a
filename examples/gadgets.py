"""Perfect Roman domination is NP-hard on bipartite graphs"""

from pardom import Gadget, Problem, Reduction

prd = Problem.labelling("prd", (0, 1, 2), lambda own, near: own or near[2] == 1, counts_to=2)
element, hub = Gadget("x", adds="2/3"), Gadget("a - h - b, h - c", adds=2)
triple = Gadget("A.x - s - B.x, C.x - s - hub.h")
hardness = Reduction.from_gadgets(
    "x3c", prd, element=element, set=triple, hub=hub, lands_in="bipartite"
)
