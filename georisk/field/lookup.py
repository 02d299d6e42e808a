"""How compiled loops find a distance in a table."""

import numpy as np
from numpy.typing import NDArray

from georisk import jit
from georisk.consequences.shape import Array

# Unsigned indices spare the compiled code its checks for negative ones.
ONE = np.uint64(1)

Terms = NDArray[np.void]
Indices = NDArray[np.int64]


@jit.inner
def knot_before(distance: float, bucket: int, knots: Array, buckets: Indices) -> np.uint64:
    low, high = np.uint64(buckets[np.uint64(bucket)]), np.uint64(buckets[np.uint64(bucket + 1)])
    while low < high:
        middle = (low + high + ONE) >> ONE
        if knots[middle] <= distance:
            low = middle
        else:
            high = middle - ONE
    return low
