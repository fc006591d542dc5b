"""Host stand-in for cuda.bindings.runtime. Every call returns a tuple that starts with a status."""

import ctypes
import enum
from typing import Any, SupportsIndex

from _cuest_standins import c_address, c_int, c_size, load, refuse_attributes

__getattr__ = refuse_attributes(__name__)

_library = load("libcudart.so")
_library.cudaGetErrorName.restype = ctypes.c_char_p
_library.cudaGetErrorString.restype = ctypes.c_char_p


class cudaError_t(enum.IntEnum):
    cudaSuccess = 0
    cudaErrorInvalidValue = 1
    cudaErrorMemoryAllocation = 2
    cudaErrorInvalidMemcpyDirection = 21
    cudaErrorInvalidDevice = 101
    cudaErrorInvalidResourceHandle = 400
    cudaErrorUnknown = 999


class cudaMemcpyKind(enum.IntEnum):
    cudaMemcpyHostToHost = 0
    cudaMemcpyHostToDevice = 1
    cudaMemcpyDeviceToHost = 2
    cudaMemcpyDeviceToDevice = 3
    cudaMemcpyDefault = 4


class cudaStream_t(int):
    """A stream's handle."""


class cudaEvent_t(int):
    """An event's handle."""


_Status = tuple[cudaError_t]
_Handle = SupportsIndex | None
# An address, or an object with the buffer protocol, such as a NumPy array.
_Memory = Any


def _status(code: int) -> _Status:
    return (cudaError_t(code),)


def _with_output(function: Any, output: Any, *arguments: object) -> tuple[cudaError_t, Any]:
    status = cudaError_t(function(ctypes.byref(output), *arguments))
    return status, output.value


def _memory(name: str, value: _Memory, count: SupportsIndex, *, written: bool) -> object:
    if value is None or isinstance(value, ctypes.c_void_p):
        return value
    # NumPy's integers have the buffer protocol too, but stand for addresses.
    if hasattr(value, "__index__") and getattr(value, "ndim", 0) == 0:
        return c_address(value)
    view = memoryview(value)
    if not view.contiguous:
        raise ValueError(f"{name} is not contiguous")
    if view.nbytes < c_size(count).value:
        raise ValueError(f"{name} has {view.nbytes} bytes, and count is {count}")
    if not written and (view.readonly or not view.c_contiguous):
        return view.tobytes(order="A")
    return (ctypes.c_char * view.nbytes).from_buffer(view)


def cudaRuntimeGetVersion() -> tuple[cudaError_t, int]:
    return _with_output(_library.cudaRuntimeGetVersion, ctypes.c_int())


def cudaGetLastError() -> _Status:
    return _status(_library.cudaGetLastError())


def cudaGetErrorName(error: SupportsIndex) -> tuple[cudaError_t, bytes]:
    return cudaError_t.cudaSuccess, _library.cudaGetErrorName(c_int(error))


def cudaGetErrorString(error: SupportsIndex) -> tuple[cudaError_t, bytes]:
    return cudaError_t.cudaSuccess, _library.cudaGetErrorString(c_int(error))


def cudaGetDeviceCount() -> tuple[cudaError_t, int]:
    return _with_output(_library.cudaGetDeviceCount, ctypes.c_int())


def cudaSetDevice(device: SupportsIndex) -> _Status:
    return _status(_library.cudaSetDevice(c_int(device)))


def cudaGetDevice() -> tuple[cudaError_t, int]:
    return _with_output(_library.cudaGetDevice, ctypes.c_int())


def cudaDeviceSynchronize() -> _Status:
    return _status(_library.cudaDeviceSynchronize())


def cudaMalloc(size: SupportsIndex) -> tuple[cudaError_t, int]:
    return _with_output(_library.cudaMalloc, ctypes.c_size_t(), c_size(size))


def cudaFree(devPtr: SupportsIndex | None) -> _Status:
    return _status(_library.cudaFree(c_address(devPtr)))


def cudaMallocHost(size: SupportsIndex) -> tuple[cudaError_t, int]:
    return _with_output(_library.cudaMallocHost, ctypes.c_size_t(), c_size(size))


def cudaFreeHost(ptr: SupportsIndex | None) -> _Status:
    return _status(_library.cudaFreeHost(c_address(ptr)))


def cudaMemcpy(dst: _Memory, src: _Memory, count: SupportsIndex, kind: SupportsIndex) -> _Status:
    return cudaMemcpyAsync(dst, src, count, kind, None)


def cudaMemcpyAsync(dst: _Memory, src: _Memory, count: SupportsIndex, kind: SupportsIndex, stream: _Handle) -> _Status:
    target = _memory("dst", dst, count, written=True)
    source = _memory("src", src, count, written=False)
    return _status(_library.cudaMemcpyAsync(target, source, c_size(count), c_int(kind), c_address(stream)))


def cudaMemset(devPtr: SupportsIndex, value: SupportsIndex, count: SupportsIndex) -> _Status:
    return cudaMemsetAsync(devPtr, value, count, None)


def cudaMemsetAsync(devPtr: SupportsIndex, value: SupportsIndex, count: SupportsIndex, stream: _Handle) -> _Status:
    return _status(_library.cudaMemsetAsync(c_address(devPtr), c_int(value), c_size(count), c_address(stream)))


def cudaStreamCreate() -> tuple[cudaError_t, cudaStream_t]:
    status, stream = _with_output(_library.cudaStreamCreate, ctypes.c_size_t())
    return status, cudaStream_t(stream)


def cudaStreamSynchronize(stream: _Handle) -> _Status:
    return _status(_library.cudaStreamSynchronize(c_address(stream)))


def cudaStreamDestroy(stream: _Handle) -> _Status:
    return _status(_library.cudaStreamDestroy(c_address(stream)))


def cudaEventCreate() -> tuple[cudaError_t, cudaEvent_t]:
    status, event = _with_output(_library.cudaEventCreate, ctypes.c_size_t())
    return status, cudaEvent_t(event)


def cudaEventRecord(event: _Handle, stream: _Handle) -> _Status:
    return _status(_library.cudaEventRecord(c_address(event), c_address(stream)))


def cudaEventSynchronize(event: _Handle) -> _Status:
    return _status(_library.cudaEventSynchronize(c_address(event)))


def cudaEventElapsedTime(start: _Handle, end: _Handle) -> tuple[cudaError_t, float]:
    return _with_output(_library.cudaEventElapsedTime, ctypes.c_float(), c_address(start), c_address(end))


def cudaEventDestroy(event: _Handle) -> _Status:
    return _status(_library.cudaEventDestroy(c_address(event)))
