"""Names for the array types used in signatures."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def read_only(values: Any) -> Floats:
    """A float copy that cannot be written to, for frozen values to hand out."""
    copy = np.array(values, dtype=float)
    copy.flags.writeable = False
    return copy
