"""Prints what lies past element 2^32 of arrays whose start takes next to no memory."""

import ctypes
import json
import math
import mmap
import os

import cuest.bindings as ce
from support import compute, create, make_handle, make_shell

MAP_FIXED, MAP_NORESERVE = 0x10, 0x4000
libc = ctypes.CDLL(None)
libc.mmap.restype = ctypes.c_void_p
libc.mmap.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.c_long]


def sparse_array(length):
    """Zeros, of which only the pages that are written exist."""
    memory = mmap.mmap(-1, 8 * length, flags=mmap.MAP_PRIVATE | MAP_NORESERVE)
    memory.madvise(mmap.MADV_HUGEPAGE)
    return (ctypes.c_double * length).from_buffer(memory)


def aliased_array(length):
    """The first 2^32 elements are one window, over and over."""
    values, window, file = sparse_array(length), 1 << 22, os.memfd_create("window")
    os.ftruncate(file, window)
    for offset in range(0, 8 << 32, window):
        start, flags = ctypes.addressof(values) + offset, mmap.MAP_SHARED | MAP_FIXED | mmap.MAP_POPULATE
        assert libc.mmap(start, window, mmap.PROT_READ | mmap.PROT_WRITE, flags, file, 0) == start
    return values


def at(values):
    return ce.Pointer(ctypes.addressof(values))


# Atoms far apart, with 84 functions each. The last two lie 1.5 bohr apart, and their rows start past element 2^32.
NUM_ATOMS, PER_ATOM = 783, 84
nao = NUM_ATOMS * PER_ATOM
row, column = nao - PER_ATOM, nao - 2 * PER_ATOM
assert column * nao > 1 << 32

handle = make_handle()
norm = math.pi**-0.75
shells = [make_shell(handle, isPure=False, L=L, numPrimitive=1, exponents=[0.5], coefficients=[norm]) for L in range(7)]
counts = {"handle": handle, "numAtoms": NUM_ATOMS}
basis = create("AOBasis", "outBasis", **counts, numShellsPerAtom=[7] * NUM_ATOMS, shells=shells * NUM_ATOMS)
xyz = [x for atom in range(1, NUM_ATOMS - 1) for x in (100.0 * atom, 0, 0)] + [0, 0, 0, 0, 0, 1.5]
pairs = create("AOPairList", "outPairList", **counts, basis=basis, xyz=xyz, thresholdPQ=1e-14)
plan = create("OEIntPlan", "outPlan", handle=handle, basis=basis, pairList=pairs)

density, gradient = sparse_array(nao * nao), sparse_array(3 * NUM_ATOMS)
density[row * nao + column] = 1
compute("OverlapDerivative", handle=handle, plan=plan, densityMatrix=at(density), outGradient=at(gradient))
overlap = aliased_array(nao * nao)
compute("Overlap", handle=handle, plan=plan, outSMatrix=at(overlap))
print(json.dumps([overlap[row * nao + column], overlap[column * nao + row], gradient[-1]]))
