"""Host stand-in for nvmath.bindings.cublas. Arrays and scalars are passed by address; failures raise cuBLASError."""

import ctypes
import enum

from _cuest_standins import c_address, c_int, last_reason, load, refuse_attributes, strided

__getattr__ = refuse_attributes(__name__)

_library = load("libcublas.so")


class Status(enum.IntEnum):
    SUCCESS = 0
    NOT_INITIALIZED = 1
    ALLOC_FAILED = 3
    INVALID_VALUE = 7
    INTERNAL_ERROR = 14


class Operation(enum.IntEnum):
    N = 0
    T = 1
    C = 2


class FillMode(enum.IntEnum):
    LOWER = 0
    UPPER = 1


class PointerMode(enum.IntEnum):
    HOST = 0
    DEVICE = 1


class cuBLASError(Exception):
    def __init__(self, status: int) -> None:
        self.status = Status(status)
        super().__init__(f"{self.status.name} ({status}): {last_reason()}")


def _check(status: int) -> None:
    if status != Status.SUCCESS:
        raise cuBLASError(status)


def create() -> int:
    handle = ctypes.c_size_t()
    _check(_library.cublasCreate_v2(ctypes.byref(handle)))
    return handle.value


def destroy(handle: int) -> None:
    _check(_library.cublasDestroy_v2(c_address(handle)))


def set_stream(handle: int, stream_id: int) -> None:
    _check(_library.cublasSetStream_v2(c_address(handle), c_address(stream_id)))


def set_pointer_mode(handle: int, mode: int) -> None:
    _check(_library.cublasSetPointerMode_v2(c_address(handle), c_int(mode)))


def ddot(handle: int, n: int, x: int, incx: int, y: int, incy: int, result: int) -> None:
    _check(_library.cublasDdot_v2(c_address(handle), c_int(n), *strided(x, incx), *strided(y, incy), c_address(result)))


def daxpy(handle: int, n: int, alpha: int, x: int, incx: int, y: int, incy: int) -> None:
    _check(_library.cublasDaxpy_v2(c_address(handle), c_int(n), c_address(alpha), *strided(x, incx), *strided(y, incy)))


def dcopy(handle: int, n: int, x: int, incx: int, y: int, incy: int) -> None:
    _check(_library.cublasDcopy_v2(c_address(handle), c_int(n), *strided(x, incx), *strided(y, incy)))


def dscal(handle: int, n: int, alpha: int, x: int, incx: int) -> None:
    _check(_library.cublasDscal_v2(c_address(handle), c_int(n), c_address(alpha), *strided(x, incx)))


def dgemm(
    handle: int, transa: int, transb: int, m: int, n: int, k: int, alpha: int, a: int, lda: int, b: int, ldb: int,
    beta: int, c: int, ldc: int,
) -> None:  # fmt: skip
    shape = map(c_int, (transa, transb, m, n, k))
    product = (c_address(alpha), *strided(a, lda), *strided(b, ldb))
    _check(_library.cublasDgemm_v2(c_address(handle), *shape, *product, c_address(beta), *strided(c, ldc)))


def dgeam(
    handle: int, transa: int, transb: int, m: int, n: int, alpha: int, a: int, lda: int, beta: int, b: int, ldb: int,
    c: int, ldc: int,
) -> None:  # fmt: skip
    shape = map(c_int, (transa, transb, m, n))
    terms = (c_address(alpha), *strided(a, lda), c_address(beta), *strided(b, ldb))
    _check(_library.cublasDgeam(c_address(handle), *shape, *terms, *strided(c, ldc)))
