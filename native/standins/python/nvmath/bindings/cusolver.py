"""Host stand-in for nvmath.bindings.cusolver: the types of cusolverDn."""

import enum

from _cuest_standins import last_reason, refuse_attributes

__getattr__ = refuse_attributes(__name__)


class Status(enum.IntEnum):
    SUCCESS = 0
    NOT_INITIALIZED = 1
    ALLOC_FAILED = 2
    INVALID_VALUE = 3
    INTERNAL_ERROR = 7


class EigMode(enum.IntEnum):
    NOVECTOR = 0
    VECTOR = 1


class cuSOLVERError(Exception):
    def __init__(self, status: int) -> None:
        self.status = Status(status)
        super().__init__(f"{self.status.name} ({status}): {last_reason()}")
