"""The routine parts of a cuest.bindings program, without NumPy. Objects and workspaces last until the program ends."""

from array import array

import cuda.bindings.runtime as cuda
import cuest.bindings as ce

workspaces = []


def check(status):
    assert status == ce.CuestStatus.CUEST_STATUS_SUCCESS, f"{status}: {ce.cuestExtGetLastError()}"


def address(values):
    return values.buffer_info()[0]


def pointer(values):
    return ce.Pointer(address(values))


def parameters(stem):
    holder = getattr(ce, f"cuest{stem}Parameters")()
    tag = ce.CuestParametersType[f"CUEST_{stem.upper()}_PARAMETERS"]
    check(ce.cuestParametersCreate(parametersType=tag, outParameters=holder))
    return holder


def call_with_workspaces(name, kinds, keywords):
    sizes = {kind: array("Q", [0, 0]) for kind in kinds}
    descriptors = {f"{kind}Descriptor": address(size) for kind, size in sizes.items()}
    check(getattr(ce, f"{name}WorkspaceQuery")(**keywords, **descriptors))
    for kind, (host, device) in sizes.items():
        workspaces.append(array("Q", [cuda.cudaMallocHost(host)[1], host, cuda.cudaMalloc(device)[1], device]))
        keywords[kind] = address(workspaces[-1])
    check(getattr(ce, name)(**keywords))


def create(stem, output, **keywords):
    keywords |= {"parameters": parameters(stem), output: getattr(ce, f"cuest{stem}Handle")()}
    call_with_workspaces(f"cuest{stem}Create", ["persistentWorkspace", "temporaryWorkspace"], keywords)
    return keywords[output]


def compute(stem, **keywords):
    keywords["parameters"] = parameters(f"{stem}Compute")
    call_with_workspaces(f"cuest{stem}Compute", ["temporaryWorkspace"], keywords)


def query(handle, stem, owner, name, box):
    tag = f"CUEST_{stem.upper()}"
    attribute = getattr(ce, f"Cuest{stem}Attributes")[f"{tag}_{name}"]
    check(ce.cuestQuery(handle=handle, type=ce.CuestType[tag], object=owner, attribute=attribute, attributeValue=box))
    return box.value


def make_handle():
    handle = ce.cuestHandle()
    check(ce.cuestCreate(parameters=parameters("Handle"), handle=handle))
    return handle


def make_shell(handle, **changes):
    shell = ce.cuestAOShellHandle()
    keywords = {"isPure": True, "L": 0, "numPrimitive": 2, "exponents": (1, 3), "coefficients": [1, 0.5]} | changes
    check(ce.cuestAOShellCreate(handle=handle, parameters=parameters("AOShell"), outShell=shell, **keywords))
    return shell


def ladder_basis(handle, max_l, first_exponent):
    count = max_l + 1
    shells = [make_shell(handle, L=i % count, exponents=[first_exponent + 0.25 * i, 3]) for i in range(2 * count)]
    return create("AOBasis", "outBasis", handle=handle, numAtoms=2, numShellsPerAtom=[count, count], shells=shells)
