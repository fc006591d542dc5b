"""Prints whether children that are forked after use, and while other threads compute, get the parent's bits."""

import multiprocessing
from concurrent.futures import ThreadPoolExecutor

from work import coulomb_bits

alone = coulomb_bits()
with ThreadPoolExecutor(3) as threads:
    meanwhile = [threads.submit(coulomb_bits) for _ in range(12)]
    with multiprocessing.get_context("fork").Pool(4) as pool:
        children = [pool.apply_async(coulomb_bits) for _ in range(8)]
        print(all(child.get() == alone for child in children))
    print(all(future.result() == alone for future in meanwhile), coulomb_bits() == alone)
