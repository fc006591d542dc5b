"""Host stand-in for cuda.bindings, from cuest-ts."""

from _cuest_standins import refuse_attributes

__getattr__ = refuse_attributes(__name__)
