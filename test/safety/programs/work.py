"""A Coulomb matrix from start to end, which takes OpenMP's threads and LAPACK."""

from array import array

import cuest.bindings as ce
from support import compute, create, ladder_basis, make_handle, pointer, query


def coulomb_bits():
    handle = make_handle()
    basis, auxiliary = ladder_basis(handle, 2, 0.5), ladder_basis(handle, 7, 1)
    xyz = [0, 0, 0, 0.5, -0.75, 1.25]
    pairs = create("AOPairList", "outPairList", handle=handle, basis=basis, numAtoms=2, xyz=xyz, thresholdPQ=1e-14)
    plan = create("DFIntPlan", "outPlan", handle=handle, primaryBasis=basis, auxiliaryBasis=auxiliary, pairList=pairs)
    nao = query(handle, "AOBasis", basis, "NUM_AO", ce.data_uint64_t())
    density = array("d", range(nao * nao))
    coulomb = array("d", density)
    compute("DFCoulomb", handle=handle, plan=plan, densityMatrix=pointer(density), outCoulombMatrix=pointer(coulomb))
    return coulomb.tobytes()
