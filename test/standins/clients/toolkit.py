"""cuda.bindings and nvmath.bindings as programs use them. The cases that need NumPy run where it is installed."""

import ctypes
import importlib.util
import unittest
from array import array

import cuda.bindings.runtime as cuda
from nvmath.bindings import cublas, cusolver, cusolverDn

SUCCESS = (cuda.cudaError_t.cudaSuccess,)
KIND = cuda.cudaMemcpyKind
TWO, ZERO = array("d", [2]), array("d", [0])


def address(values):
    return values.buffer_info()[0]


def upload(*values):
    host = array("d", values)
    _, device = cuda.cudaMalloc(8 * len(host))
    status = cuda.cudaMemcpyAsync(
        dst=device, src=address(host), count=8 * len(host), kind=KIND.cudaMemcpyHostToDevice, stream=None
    )
    assert status == SUCCESS
    return device


def download(device, count):
    host = array("d", [0] * count)
    assert cuda.cudaMemcpy(host, device, 8 * count, KIND.cudaMemcpyDeviceToHost) == SUCCESS
    return list(host)


class Runtime(unittest.TestCase):
    def test_memory(self):
        device = upload(1, 2, 3)
        self.assertIs(type(device), int)
        self.assertEqual(cuda.cudaMemsetAsync(devPtr=device + 8, value=0, count=8, stream=0), SUCCESS)
        self.assertEqual(download(device, 3), [1, 0, 3])
        self.assertEqual(cuda.cudaMemset(device, 0, 25), (cuda.cudaError_t.cudaErrorInvalidValue,))
        self.assertEqual([cuda.cudaFree(0), cuda.cudaFree(device)], [SUCCESS, SUCCESS])
        self.assertEqual(cuda.cudaGetErrorString(cuda.cudaFree(device)[0]), (0, b"invalid argument"))
        self.assertEqual(cuda.cudaFreeHost(cuda.cudaMallocHost(size=8)[1]), SUCCESS)

    def test_arguments_that_c_would_misread(self):
        self.assertRaises(OverflowError, cuda.cudaMalloc, -1)
        self.assertRaises(OverflowError, cuda.cudaSetDevice, 2**32)
        self.assertRaises(TypeError, cuda.cudaMalloc, 8.0)
        self.assertRaisesRegex(ValueError, "dst has 8 bytes", cuda.cudaMemcpy, bytearray(8), upload(1, 2), 16, 2)

    def test_streams_and_events(self):
        (_, stream), (_, start), (_, end) = cuda.cudaStreamCreate(), cuda.cudaEventCreate(), cuda.cudaEventCreate()
        self.assertEqual([cuda.cudaEventRecord(start, stream), cuda.cudaEventRecord(end, 0)], [SUCCESS, SUCCESS])
        status, milliseconds = cuda.cudaEventElapsedTime(start, end)
        self.assertEqual((status, milliseconds > 0), (0, True))
        self.assertEqual([cuda.cudaEventDestroy(end), cuda.cudaStreamSynchronize(stream)], [SUCCESS, SUCCESS])
        self.assertEqual(cuda.cudaEventSynchronize(end), (cuda.cudaError_t.cudaErrorInvalidResourceHandle,))

    def test_libraries_load_by_name_and_share_their_handles(self):
        library, handle = ctypes.cdll.LoadLibrary("libcublas.so"), ctypes.c_void_p()
        self.assertEqual(library.cublasCreate_v2(ctypes.byref(handle)), 0)
        self.assertEqual(library.cublasSetStream_v2(handle, ctypes.c_void_p(int(cuda.cudaStreamCreate()[1]))), 0)
        cublas.destroy(handle.value)

    def test_what_needs_a_gpu_says_so(self):
        for statement in ("from cuda.bindings import nvrtc", "import cuda.bindings.driver", "import nvmath.linalg"):
            self.assertRaisesRegex(ImportError, "need a GPU", exec, statement)
        self.assertRaisesRegex(AttributeError, "cublas.sgemm is not among the host stand-ins", lambda: cublas.sgemm)

    @unittest.skipUnless(importlib.util.find_spec("numpy"), "needs NumPy")
    def test_numpy_sizes_addresses_and_arrays(self):
        import numpy as np

        _, device = cuda.cudaMalloc(np.array(32, dtype=np.uint64))
        source, target = np.asfortranarray([[1.0, 2.0], [3.0, 4.0]]), np.empty(4)
        self.assertEqual(cuda.cudaMemcpy(np.intp(device), source, np.int64(32), KIND.cudaMemcpyHostToDevice), SUCCESS)
        self.assertEqual(cuda.cudaMemcpy(target, device, 32, KIND.cudaMemcpyDeviceToHost), SUCCESS)
        self.assertEqual(list(target), [1, 3, 2, 4])
        self.assertRaisesRegex(ValueError, "src is not contiguous", cuda.cudaMemcpy, device, target[::-1], 32, 1)


class LinearAlgebra(unittest.TestCase):
    def setUp(self):
        self.handle = cublas.create()
        cublas.set_pointer_mode(self.handle, cublas.PointerMode.HOST)
        self.addCleanup(cublas.destroy, self.handle)

    def test_vectors(self):
        x, y, result = upload(1, 9, 2), upload(10, 20), array("d", [0])
        vectors = {"handle": self.handle, "n": 2, "x": x, "incx": 2, "y": y, "incy": 1}
        cublas.daxpy(alpha=address(TWO), **vectors)
        cublas.ddot(result=address(result), **vectors)
        self.assertEqual((download(y, 2), result[0]), ([12, 24], 60))
        cublas.dscal(handle=self.handle, n=2, alpha=address(TWO), x=x, incx=2)
        cublas.dcopy(**vectors)
        self.assertEqual(download(y, 2), [2, 4])

    def test_matrices(self):
        a, b, c = upload(1, 2, 3, 4, 5, 6), upload(1, 0, -1), upload(0, 0)
        common = {"handle": self.handle, "alpha": address(TWO), "a": a, "b": b, "c": c, "ldc": 2, "m": 2, "n": 1}
        N, T = cublas.Operation.N, cublas.Operation.T
        cublas.dgemm(transa=T, transb=N, k=3, lda=3, ldb=3, beta=address(ZERO), **common)
        self.assertEqual(download(c, 2), [-4, -4])
        cublas.dgeam(transa=T, transb=N, lda=3, ldb=2, beta=address(TWO), **common)
        self.assertEqual(download(c, 2), [4, 8])
        with self.assertRaisesRegex(cublas.cuBLASError, "INVALID_VALUE.*lda is 2 and must be at least 3"):
            cublas.dgemm(transa=T, transb=N, k=3, lda=2, ldb=3, beta=address(ZERO), **common)

    def test_eigenvalues(self):
        w, info = upload(0, 0), upload(0)
        cuda.cudaMemset(info, 255, 4)
        problem = {"jobz": cusolver.EigMode.VECTOR, "uplo": cublas.FillMode.LOWER, "n": 2, "lda": 2, "w": w}
        problem |= {"handle": cusolverDn.create(), "a": upload(25, 20, 99, 25)}
        lwork = cusolverDn.dsyevd_buffer_size(**problem)
        cusolverDn.dsyevd(work=upload(*[0] * lwork), lwork=lwork, info=info, **problem)
        self.assertEqual(([round(value, 12) for value in download(w, 2)], download(info, 1)), ([5, 45], [0]))
        cusolverDn.destroy(problem["handle"])
        self.assertRaisesRegex(cusolver.cuSOLVERError, "NOT_INITIALIZED", cusolverDn.dsyevd_buffer_size, **problem)


unittest.main()
