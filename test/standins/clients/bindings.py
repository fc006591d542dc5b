"""cuest.bindings as programs use it. The cases that need NumPy run where it is installed."""

import importlib.util
import math
import unittest
from array import array

import cuda.bindings.runtime as cuda
import cuest
import cuest.bindings as ce
from nvmath.bindings import cublas, cusolverDn
from support import check, compute, create, ladder_basis, make_handle, make_shell, parameters, pointer, query

STATUS = ce.CuestStatus
handle = make_handle()


def overlap(shell, xyz):
    """Of the same s shell on two centres."""
    basis = create("AOBasis", "outBasis", handle=handle, numAtoms=2, numShellsPerAtom=(1, 1), shells=[shell, shell])
    pairs = create("AOPairList", "outPairList", handle=handle, basis=basis, numAtoms=2, xyz=xyz, thresholdPQ=0)
    plan = create("OEIntPlan", "outPlan", handle=handle, basis=basis, pairList=pairs)
    matrix = array("d", [0] * 4)
    compute("Overlap", handle=handle, plan=plan, outSMatrix=pointer(matrix))
    return matrix[1]


def exact_overlap(distance):
    primitives = [(1, 1), (3, 0.5)]
    pairs = [(a + b, a * b, c * d) for a, c in primitives for b, d in primitives]
    return sum(c * (math.pi / total) ** 1.5 * math.exp(-product / total * distance**2) for total, product, c in pairs)


class Calls(unittest.TestCase):
    def test_lists_and_tuples(self):
        self.assertAlmostEqual(overlap(make_shell(handle), [0, 0, 0, 0.3, 0, 0.4]), exact_overlap(0.5), 13)

    @unittest.skipUnless(importlib.util.find_spec("numpy"), "needs NumPy")
    def test_numpy_scalars_and_views(self):
        import numpy as np

        scalars = {"isPure": np.True_, "L": np.int8(0), "numPrimitive": np.array(2, dtype=np.uint64)}
        views = {"exponents": np.array([3, 1])[::-1], "coefficients": np.array([1, 9, 0.5], dtype=np.float32)[::2]}
        xyz = np.array([0, 0, 0, 0.3, 0, 0.4], dtype=">f8")
        self.assertAlmostEqual(overlap(make_shell(handle, **scalars, **views), xyz), exact_overlap(0.5), 13)
        self.assertRaisesRegex(TypeError, "xyz: expected a flat", overlap, make_shell(handle), xyz.reshape(2, 3))
        self.assertRaisesRegex(TypeError, "expected a number", make_shell, handle, exponents=np.array([1j, 1]))
        self.assertEqual(ce.Pointer(np.intp(4096)).value, 4096)

    def test_library_failures_are_returned(self):
        shell = make_shell(handle)
        self.assertIs(ce.cuestAOShellDestroy(handle=shell), STATUS.CUEST_STATUS_SUCCESS)
        self.assertIs(ce.cuestAOShellDestroy(handle=shell), STATUS.CUEST_STATUS_INVALID_TYPE)
        empty = {"numPrimitive": 0, "exponents": [], "coefficients": []}
        self.assertRaisesRegex(AssertionError, "INVALID_ARGUMENT.*numPrimitive", make_shell, handle, **empty)

    def test_what_c_cannot_check_is_raised(self):
        for change, error, message in [
            ({"exponents": [1]}, ValueError, "exponents: the call needs 2 elements, but got 1"),
            ({"exponents": ce.Pointer(4096)}, TypeError, "exponents: expected a flat sequence"),
            ({"coefficients": [1, "2"]}, TypeError, r"coefficients\[1\]: expected a number"),
            ({"L": 1.0}, TypeError, "L: expected an integer"),
            ({"L": -1}, OverflowError, "L: -1"),
            ({"l": 1}, TypeError, "unexpected keyword argument 'l'"),
        ]:
            self.assertRaisesRegex(error, message, make_shell, handle, **change)
        self.assertRaisesRegex(TypeError, "handle: expected cuestHandle", make_shell, make_shell(handle))
        self.assertRaisesRegex(TypeError, "positional", ce.cuestDestroy, handle)
        shells = {"numAtoms": 2, "numShellsPerAtom": [1, 2], "shells": [make_shell(handle)] * 2}
        self.assertRaisesRegex(ValueError, "shells: .* 3", create, "AOBasis", "outBasis", handle=handle, **shells)


class Attributes(unittest.TestCase):
    def setUp(self):
        self.target = {"parametersType": ce.CuestParametersType.CUEST_HANDLE_PARAMETERS}
        self.target["parameters"] = parameters("Handle")

    def round_trip(self, name, box):
        attribute = ce.CuestHandleParametersAttributes[f"CUEST_HANDLE_PARAMETERS_{name}"]
        answer = type(box)()
        check(ce.cuestParametersConfigure(**self.target, attribute=attribute, attributeValue=box))
        check(ce.cuestParametersQuery(**self.target, attribute=attribute, attributeValue=answer))
        return answer.value

    def test_every_kind_of_box(self):
        _, stream = cuda.cudaStreamCreate()
        self.assertEqual(self.round_trip("CUDASTREAM", ce.data_cudaStream_t(stream)), int(stream))
        self.assertEqual(self.round_trip("MAX_RYS", ce.data_uint64_t(2**64 - 1)), 2**64 - 1)
        self.assertEqual(self.round_trip("JIT_COMPILE_THREADS", ce.data_int32_t(True)), 1)
        self.assertEqual(self.round_trip("JIT_CACHE_DIR", ce.data_string("/tmp/å β")), "/tmp/å β")
        mode = ce.data_cuestMathMode_t()
        check(ce.cuestSetMathMode(handle=handle, mode=1))
        check(ce.cuestGetMathMode(handle=handle, mode=mode))
        self.assertIs(mode.value, ce.CuestMathMode(1))
        self.assertEqual(query(handle, "AOBasis", ladder_basis(handle, 2, 1), "NUM_AO", ce.data_uint64_t()), 18)

    def test_a_library_handle_must_be_bound_to_the_stream(self):
        _, stream = cuda.cudaStreamCreate()
        self.round_trip("CUDASTREAM", ce.data_cudaStream_t(stream))
        keywords = {"parameters": self.target["parameters"], "handle": ce.cuestHandle()}
        libraries = {"CUBLAS": (cublas, ce.data_cublasHandle_t), "CUSOLVER": (cusolverDn, ce.data_cusolverDnHandle_t)}
        for name, (library, box) in libraries.items():
            library_handle = self.round_trip(name, box(library.create()))
            self.assertIs(ce.cuestCreate(**keywords), STATUS.CUEST_STATUS_EXCEPTION)
            library.set_stream(library_handle, stream)
            check(ce.cuestCreate(**keywords))

    def test_a_box_of_another_kind_is_refused_even_if_its_size_fits(self):
        for name, box in [("MAX_RYS", ce.data_double()), ("JIT_CACHE_DIR", ce.data_uint64_t(1))]:
            self.assertRaisesRegex(AssertionError, "INVALID_TYPE", self.round_trip, name, box)

    def test_an_output_box_of_another_kind_is_a_status_with_a_reason(self):
        status = ce.cuestGetMajorVersion(handle=handle, majorVersion=ce.data_double())
        self.assertIs(status, STATUS.CUEST_STATUS_INVALID_TYPE)
        reason = "cuestGetMajorVersion: majorVersion is a data_double, not a data_uint32_t"
        self.assertEqual(ce.cuestExtGetLastError(), reason)
        ce.cuestDestroy(handle=ce.cuestHandle())
        self.assertEqual(ce.cuestExtGetLastError(), "cuestDestroy: handle is null")

    def test_the_version_is_that_of_the_library(self):
        parts = {part: ce.data_uint32_t() for part in ("major", "minor", "patch")}
        for part, box in parts.items():
            check(getattr(ce, f"cuestGet{part.title()}Version")(handle=handle, **{f"{part}Version": box}))
        self.assertEqual(cuest.__version__, ".".join(str(box.value) for box in parts.values()))


class Classes(unittest.TestCase):
    def test_members_print_by_name_and_work_as_integers(self):
        status = STATUS.CUEST_STATUS_SUCCESS
        self.assertEqual([f"{status}", str(status)], ["CuestStatus.CUEST_STATUS_SUCCESS"] * 2)
        self.assertEqual(["%d" % status, f"{status:d}", {0: "ok"}[status]], ["0", "0", "ok"])  # noqa: UP031

    def test_holders(self):
        self.assertEqual((ce.Pointer().value, ce.Pointer.__module__), (0, "cuest.bindings.cuest"))
        self.assertIsInstance(ce.cuestECPShellParameters(), ce.Parameters)
        self.assertIsInstance(ce.cuestPCMResultsHandle(), ce.Results)
        self.assertRaises(AttributeError, setattr, ce.data_double(), "vaule", 1)


unittest.main()
