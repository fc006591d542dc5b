"""What the stand-ins for cuda.bindings and nvmath.bindings share."""

import ctypes
import operator
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn, SupportsIndex

_LIBRARY_DIR = Path(__file__).resolve().parent.parent / "lib64"
_LIMITS = (
    "is not among the host stand-ins of `cuest-ts exec`. They offer memory, streams, events, six cuBLAS routines "
    "and dsyevd; CUDA kernels, the driver API and the rest need a GPU."
)


def load(name: str) -> ctypes.CDLL:
    return ctypes.CDLL(str(_LIBRARY_DIR / name))


_get_last_error = load("libcudart.so").cuestHostGetLastError
_get_last_error.restype = ctypes.c_char_p


def last_reason() -> str:
    """Why this thread's last failed call failed."""
    return bytes(_get_last_error()).decode()


def _in_range(value: SupportsIndex, lowest: int, limit: int) -> int:
    # ctypes would wrap a value that does not fit, and the call would go ahead with another number.
    number = operator.index(value)
    if not lowest <= number < limit:
        raise OverflowError(f"{number} is outside the range of its C type, {lowest} to {limit - 1}")
    return number


def c_int(value: SupportsIndex) -> ctypes.c_int:
    return ctypes.c_int(_in_range(value, -(2**31), 2**31))


def c_size(value: SupportsIndex) -> ctypes.c_size_t:
    return ctypes.c_size_t(_in_range(value, 0, 2**64))


def c_address(value: SupportsIndex | None) -> ctypes.c_void_p:
    return ctypes.c_void_p(0 if value is None else _in_range(value, 0, 2**64))


def strided(address: SupportsIndex, stride: SupportsIndex) -> tuple[ctypes.c_void_p, ctypes.c_int]:
    """A vector and its increment, or a matrix and its leading dimension."""
    return c_address(address), c_int(stride)


def refuse_attributes(module: str) -> Callable[[str], NoReturn]:
    """A module's __getattr__ that says why a name of the real module is missing."""

    def refuse(name: str) -> NoReturn:
        raise AttributeError(f"{module}.{name} {_LIMITS}")

    return refuse


class _MissingModuleFinder:
    """Comes last among the finders, so it is asked only for modules that do not exist."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: Any = None) -> None:
        if name.startswith(("cuda.", "nvmath.")):
            # Without `name=`, or `from cuda.bindings import nvrtc` would replace the message with its own.
            raise ModuleNotFoundError(f"{name} {_LIMITS}")


sys.meta_path.append(_MissingModuleFinder())
