"""Prints the Coulomb matrix of the problem in ../programs.test.ts, one element a line."""

from array import array

import cuest.bindings as ce
from support import compute, create, ladder_basis, make_handle, pointer, query

handle = make_handle()
basis, auxiliary_basis = ladder_basis(handle, 2, 0.5), ladder_basis(handle, 3, 1)
pair_list = create(
    "AOPairList",
    "outPairList",
    handle=handle,
    basis=basis,
    numAtoms=2,
    xyz=[0, 0, 0, 0.5, -0.75, 1.25],
    thresholdPQ=1e-14,
)
plan = create(
    "DFIntPlan", "outPlan", handle=handle, primaryBasis=basis, auxiliaryBasis=auxiliary_basis, pairList=pair_list
)

nao = query(handle, "AOBasis", basis, "NUM_AO", ce.data_uint64_t())
density = array("d", (1 / (1 + row + column) for row in range(nao) for column in range(nao)))
coulomb = array("d", density)
compute("DFCoulomb", handle=handle, plan=plan, densityMatrix=pointer(density), outCoulombMatrix=pointer(coulomb))
print(*coulomb, sep="\n")
