"""Covering total double Roman domination

Teymourzadeh and Mojdeh, Commun. Comb. Optim. 8 (2023), with its sequel in TWMS J. Appl. Eng.
Math. 13 (2023). The statements are those of their abstracts. The last four are our own versions.
"""

from pardom import Conjecture, Exists, Gadget, Problem, Reduction

ctdr = Problem.labelling(
    "ctdr",
    costs=(0, 1, 2, 3),
    rule=lambda own, near: (
        (own + near[2] >= 2 or near[3]) and (near[1] + near[2] + near[3] if own else not near[0])
    ),
    counts_to=2,
    symbol="γ_ctdR",
    definition="the least sum of labels 0 to 3, with a 3 or two 2s beside each 0, a 2 or a 3 "
    "beside each 1, a positive label beside each positive one, and no two 0s adjacent",
)
oitr = Problem.labelling(
    "oitr",
    costs=(0, 1, 2),
    rule=lambda own, near: near[1] + near[2] if own else near[2] and not near[0],
    symbol="γ_oitR",
    definition="the least sum of labels 0 to 2, with a 2 beside each 0, a positive label beside "
    "each positive one, and no two 0s adjacent",
)

roman = Conjecture("oitr < ctdr < 2*oitr", "min_degree >= 1", name="Comparison")
trees = Conjecture(
    "2*vertex_cover + 1 <= ctdr <= 4*vertex_cover", "tree and n >= 2", sharp=True, name="Trees"
)
leaves = Conjecture(
    "ctdr <= (4*n + 5*supports - 4*leaves)/3", "tree and diameter >= 3", sharp=True, name="Leaves"
)
degree = Conjecture("ctdr <= 4*n/3", "min_degree >= 2", sharp=True, name="Minimum degree 2")
small = Exists("ctdr == k", "min_degree > 0", parameters={"k": [3, 4, 5]}, name="Small values")
paths = Conjecture("ctdr == ceil(6*t/5)", "t >= 5", graph="path(t)", name="Paths")
cycles = Conjecture("ctdr == ceil(6*t/5)", graph="cycle(t)", name="Cycles")
corona = Conjecture(
    "corona(ctdr) <= G(n) * (3 + H(vertex_cover))", "G(min_degree >= 1)", max_n=3, name="Coronas"
)
hardness = Reduction.from_gadgets(
    "vertex-cover",
    ctdr,
    vertex=Gadget("x - a - b, p - a - q, r - b - s", adds=6),
    edge=Gadget("A.x - B.x"),
    where="planar and max_degree <= 3",
    lands_in="planar and max_degree <= 4",
    name="Hardness",
)
