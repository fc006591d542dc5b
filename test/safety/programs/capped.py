"""Computes under ever wider caps on memory, and prints how each attempt ended."""

import os
import resource
from pathlib import Path

from work import coulomb_bits

for spare_mebibytes in (1, 4, 16, 64, 160, 300, 450, 600, 2000):
    if os.fork() == 0:
        size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + (spare_mebibytes << 20),) * 2)
        try:
            coulomb_bits()
            print("done", flush=True)
        except AssertionError as refusal:
            print(refusal, flush=True)
        os._exit(0)
    assert os.wait()[1] == 0
