"""Host stand-in for nvmath.bindings.cusolverDn. Arrays are passed by address; failures raise cuSOLVERError."""

import ctypes

from _cuest_standins import c_address, c_int, load, refuse_attributes, strided

from .cusolver import Status, cuSOLVERError

__getattr__ = refuse_attributes(__name__)

_library = load("libcusolver.so")


def _check(status: int) -> None:
    if status != Status.SUCCESS:
        raise cuSOLVERError(status)


def create() -> int:
    handle = ctypes.c_size_t()
    _check(_library.cusolverDnCreate(ctypes.byref(handle)))
    return handle.value


def destroy(handle: int) -> None:
    _check(_library.cusolverDnDestroy(c_address(handle)))


def set_stream(handle: int, stream_id: int) -> None:
    _check(_library.cusolverDnSetStream(c_address(handle), c_address(stream_id)))


def _eigenproblem(handle: int, jobz: int, uplo: int, n: int, a: int, lda: int, w: int) -> tuple[object, ...]:
    return c_address(handle), c_int(jobz), c_int(uplo), c_int(n), *strided(a, lda), c_address(w)


def dsyevd_buffer_size(handle: int, jobz: int, uplo: int, n: int, a: int, lda: int, w: int) -> int:
    lwork = ctypes.c_int()
    _check(_library.cusolverDnDsyevd_bufferSize(*_eigenproblem(handle, jobz, uplo, n, a, lda, w), ctypes.byref(lwork)))
    return lwork.value


def dsyevd(
    handle: int, jobz: int, uplo: int, n: int, a: int, lda: int, w: int, work: int, lwork: int, info: int
) -> None:
    problem = _eigenproblem(handle, jobz, uplo, n, a, lda, w)
    _check(_library.cusolverDnDsyevd(*problem, c_address(work), c_int(lwork), c_address(info)))
