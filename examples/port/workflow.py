"""The Coulomb energy of H2 in a minimal basis. workflow.ts is its port, line for line.

Run it with: cuest-ts exec -- python3 workflow.py
"""

from __future__ import annotations

from array import array
from typing import Any

import cuda.bindings.runtime as cudart
import cuest.bindings as ce

HOST_TO_DEVICE = cudart.cudaMemcpyKind.cudaMemcpyHostToDevice
DEVICE_TO_HOST = cudart.cudaMemcpyKind.cudaMemcpyDeviceToHost
workspaces: list[array[int]] = []


def check(status: ce.CuestStatus) -> None:
    if status != ce.CuestStatus.CUEST_STATUS_SUCCESS:
        raise RuntimeError(status.name)


def call(stem: str, name: str, kinds: list[str], **keywords: Any) -> None:
    """Calls a function with default parameters, and with the workspaces that its query asks for."""
    parameters = ce.Parameters()
    tag = ce.CuestParametersType[f"CUEST_{stem.upper()}_PARAMETERS"]
    check(ce.cuestParametersCreate(parametersType=tag, outParameters=parameters))
    sizes = {kind: array("Q", [0, 0]) for kind in kinds}
    if kinds:
        descriptors = {f"{kind}WorkspaceDescriptor": size.buffer_info()[0] for kind, size in sizes.items()}
        check(getattr(ce, f"{name}WorkspaceQuery")(parameters=parameters, **keywords, **descriptors))
    for kind, (host, device) in sizes.items():
        workspaces.append(array("Q", [cudart.cudaMallocHost(host)[1], host, cudart.cudaMalloc(device)[1], device]))
        keywords[f"{kind}Workspace"] = workspaces[-1].buffer_info()[0]
    check(getattr(ce, name)(parameters=parameters, **keywords))
    check(ce.cuestParametersDestroy(parametersType=tag, parameters=parameters))


def create(stem: str, **keywords: Any) -> None:
    call(stem, f"cuest{stem}Create", ["persistent", "temporary"], handle=handle, **keywords)


def compute(stem: str, output: str, **keywords: Any) -> list[float]:
    matrix, pointer = array("d", [0] * 4), ce.Pointer(cudart.cudaMalloc(32)[1])
    call(f"{stem}Compute", f"cuest{stem}Compute", ["temporary"], handle=handle, **keywords, **{output: pointer})
    cudart.cudaMemcpy(matrix.buffer_info()[0], pointer.value, 32, DEVICE_TO_HOST)
    return list(matrix)


def make_basis(exponent: float) -> ce.cuestAOBasisHandle:
    shell, basis = ce.cuestAOShellHandle(), ce.cuestAOBasisHandle()
    radial = {"numPrimitive": 1, "exponents": [exponent], "coefficients": [1.0]}
    call("AOShell", "cuestAOShellCreate", [], handle=handle, isPure=1, L=0, **radial, outShell=shell)
    create("AOBasis", numAtoms=2, numShellsPerAtom=[1, 1], shells=[shell, shell], outBasis=basis)
    return basis


handle = ce.cuestHandle()
call("Handle", "cuestCreate", [], handle=handle)
basis, auxiliary = make_basis(0.4), make_basis(0.8)
pairs, one_electron, fitted = ce.cuestAOPairListHandle(), ce.cuestOEIntPlanHandle(), ce.cuestDFIntPlanHandle()
create("AOPairList", basis=basis, numAtoms=2, xyz=[0, 0, 0, 0, 0, 1.4], thresholdPQ=1e-14, outPairList=pairs)
create("OEIntPlan", basis=basis, pairList=pairs, outPlan=one_electron)
create("DFIntPlan", primaryBasis=basis, auxiliaryBasis=auxiliary, pairList=pairs, outPlan=fitted)

# Two electrons in the bonding orbital.
overlap = compute("Overlap", "outSMatrix", plan=one_electron)
density = array("d", [2 / sum(overlap)] * 4)
on_device = ce.Pointer(cudart.cudaMalloc(32)[1])
cudart.cudaMemcpy(on_device.value, density.buffer_info()[0], 32, HOST_TO_DEVICE)
coulomb = compute("DFCoulomb", "outCoulombMatrix", plan=fitted, densityMatrix=on_device)
print(f"{sum(coulomb) * density[0] / 2:.10f}")
