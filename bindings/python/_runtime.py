"""What the generated cuest.bindings stands on: the library, the holders of C values, and the checks of arguments.

ctypes would truncate an integer that does not fit, and C cannot see how long a sequence is. So such mistakes are raised
here, with the keyword; everything else is left to the library, and comes back as a status.
"""

import ctypes
import enum
import operator
import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, ClassVar, Generic, SupportsFloat, SupportsIndex, TypeVar, cast

_T = TypeVar("_T")
_Given = TypeVar("_Given")

# ctypes has no public name for the base of its scalar types.
CType = type[Any]

library = ctypes.CDLL(str(Path(__file__).resolve().parents[3] / "lib" / "libcuest.so"))
_free = ctypes.CDLL(None).free
_free.restype = None


# Its `reason` is why the thread's last failed call failed, if that call did not reach the library.
_failure = threading.local()


def is_wrong_box(argument: str, box: object, expected: type) -> bool:
    if isinstance(box, expected):
        return False
    _failure.reason = f"{argument} is a {type(box).__name__}, not a {expected.__name__}"
    return True


def noted(status: int) -> int:
    """Every status of the library passes through here."""
    if status != 0:
        _failure.reason = None
    return status


def count_from(extension: str) -> int:
    return int(ctypes.CFUNCTYPE(ctypes.c_uint32)((extension, library))())


def text_from(extension: str) -> str:
    if extension == "cuestExtGetLastError" and getattr(_failure, "reason", None):
        return str(_failure.reason)
    return bytes(ctypes.CFUNCTYPE(ctypes.c_char_p)((extension, library))()).decode(errors="replace")


def _wrong_type(keyword: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{keyword}: expected {expected}, but got {type(value).__name__}")


def integer(keyword: str, value: Any, c_type: CType) -> int:
    """Takes int, bool, enum members, and NumPy's integers, bools and 0-dimensional arrays."""
    if getattr(getattr(value, "dtype", None), "kind", None) == "b" and value.ndim == 0:
        return int(value)
    try:
        number = operator.index(value)
    except TypeError:
        raise _wrong_type(keyword, "an integer", value) from None
    if c_type(number).value != number:
        raise OverflowError(f"{keyword}: {number} does not fit its C type")
    return int(number)


def real(keyword: str, value: Any) -> float:
    # float() alone would parse text, and would drop the imaginary part of a NumPy number.
    if not hasattr(value, "__float__") or isinstance(value, str | bytes | complex) or getattr(value, "ndim", 0) != 0:
        raise _wrong_type(keyword, "a number", value)
    return float(value)


def address(keyword: str, value: Any) -> int:
    return integer(keyword, value, ctypes.c_size_t)


def instance(keyword: str, value: object, expected: type[_T]) -> _T:
    if not isinstance(value, expected):
        raise _wrong_type(keyword, expected.__name__, value)
    return value


def _elements(keyword: str, values: Any, length: float | None, convert: Callable[[str, Any], _T]) -> list[_T]:
    """The first `length` elements, or all. They are read one by one, since a NumPy view may have any stride."""
    is_sequence = hasattr(values, "__len__") and hasattr(values, "__getitem__")
    if not is_sequence or isinstance(values, str | Mapping) or getattr(values, "ndim", 1) != 1:
        raise _wrong_type(keyword, "a flat sequence in host memory", values)
    elements = [convert(f"{keyword}[{index}]", value) for index, value in enumerate(values)]
    if length is None:
        return elements
    if len(elements) < length:
        raise ValueError(f"{keyword}: the call needs {int(length)} elements, but got {len(elements)}")
    return elements[: int(length)]


def numbers(keyword: str, values: Any, c_type: CType, length: float | None) -> list[float] | list[int]:
    if c_type is ctypes.c_double:
        return _elements(keyword, values, length, real)
    return _elements(keyword, values, length, lambda label, value: integer(label, value, c_type))


def optional_numbers(keyword: str, values: Any, c_type: CType, length: float | None) -> list[float] | list[int]:
    """None and the empty sequence both stand for the null pointer."""
    is_null = values is None or (hasattr(values, "__len__") and len(values) == 0)
    return [] if is_null else numbers(keyword, values, c_type, length)


def handles(keyword: str, values: Any, expected: type[_T], length: float | None) -> list[_T]:
    return _elements(keyword, values, length, lambda label, value: instance(label, value, expected))


def c_array(c_type: CType, elements: list[Any]) -> object:
    return (c_type * len(elements))(*elements)


class Enumeration(enum.IntEnum):
    """Members print by name on every Python, as cuEST's do, and work as integers."""

    def __str__(self) -> str:
        return f"{type(self).__name__}.{self.name}"

    def __format__(self, specification: str) -> str:
        is_numeric = specification.endswith(tuple("bdeEfFgGnoxX"))
        return format(int(self) if is_numeric else str(self), specification)


class Handle:
    """Holds an opaque C handle, which a Create call fills in. The caller destroys it."""

    def __init__(self) -> None:
        self._cell = ctypes.c_void_p()
        self._dimensions: dict[str, float] = {}

    def _dimension(self, name: str) -> float:
        """A size that the shapes of arguments refer to. An empty handle has none, and the library will refuse it."""
        return self._dimensions.get(name, 0)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {hex(self._cell.value) if self._cell.value else 'empty'}>"


class Box(Generic[_T, _Given]):
    """Holds one C value, for a call to read or write. It gives a _T and takes a _Given."""

    # A misspelt `.value` is an error, and not a new attribute.
    __slots__ = ("_cell",)
    _c_type: ClassVar[CType]

    def __init__(self, value: _Given | None = None) -> None:
        self._cell = self._c_type()
        if value is not None:
            self.value = value

    @property
    def value(self) -> _T:
        return cast(_T, self._from_c(self._cell.value))

    @value.setter
    def value(self, value: _Given) -> None:
        self._cell.value = self._to_c(value)

    def _from_c(self, value: Any) -> Any:
        return value

    def _to_c(self, value: Any) -> object:
        return integer("value", value, self._c_type)

    def _adopt(self) -> None:
        """Called once a query has written the box."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.value!r})"


class RealBox(Box[float, SupportsFloat]):
    __slots__ = ()
    _c_type = ctypes.c_double

    def _to_c(self, value: Any) -> float:
        return real("value", value)


class BoolBox(Box[bool, bool]):
    __slots__ = ()
    _c_type = ctypes.c_bool


class EnumBox(Box[_T, SupportsIndex]):
    __slots__ = ()
    _c_type = ctypes.c_int32
    _enumeration: ClassVar[type[Enumeration]]

    def _from_c(self, value: int) -> int:
        return next((member for member in self._enumeration if member == value), value)


class ForeignHandleBox(Box[int, Any]):
    """A CUDA stream or library handle: an address, or an object that int() turns into one."""

    __slots__ = ()
    _c_type = ctypes.c_size_t

    def _to_c(self, value: Any) -> int:
        is_wrapper = hasattr(value, "__int__") and not hasattr(value, "__float__")
        return address("value", int(value) if is_wrapper else value)


class StringBox(Box[str, str]):
    __slots__ = ()
    _c_type = ctypes.c_char_p

    def __init__(self, value: str = "") -> None:
        super().__init__(instance("value", value, str))

    def _from_c(self, value: bytes) -> str:
        return value.decode(errors="surrogateescape")

    def _to_c(self, value: Any) -> bytes:
        if "\0" in instance("value", value, str):
            raise ValueError("value: a C string cannot hold a null character")
        return str.encode(value, errors="surrogateescape")

    def _adopt(self) -> None:
        # The library's copy comes from malloc. The cell then points into a bytes object that it keeps alive.
        allocated = ctypes.c_void_p.from_buffer_copy(self._cell)
        self._cell.value = bytes(self._cell.value)
        _free(allocated)
