"""Times one row in PySCF. usage: main.py FOLDER ROW

FOLDER holds the inputs that bench/peer.ts wrote, and receives the row's values as .npy files.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from rows import ROWS
from stage import Stage

MAX_RUNS = 12
ENOUGH_SECONDS = 5


def main() -> None:
    folder, row = Path(sys.argv[1]), sys.argv[2]
    run, read_values = ROWS[row](Stage(folder))
    times: list[float] = []
    while len(times) < MAX_RUNS and sum(times) < ENOUGH_SECONDS:
        result = None  # frees the last run's memory before the clock starts
        start = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - start)
    values = read_values(result)
    for name, value in values.items():
        np.save(folder / name, np.asarray(value))
    print(json.dumps({"seconds": min(times), "names": list(values)}))


if __name__ == "__main__":
    main()
