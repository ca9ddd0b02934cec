"""Turning callers' values into checked arrays, or into an error that names the cause."""

import re

import numpy as np
from numpy.typing import ArrayLike

from core import tolerances
from core.arrays import Floats, read_only
from core.errors import InputError

_LAST_ROW = np.array([0.0, 0.0, 0.0, 1.0])
_IDENTITY = np.eye(3)
_FEW = 4096


def as_numbers(values: ArrayLike, what: str) -> Floats:
    """Finite floats of any shape."""
    if values is None:
        raise InputError(f"{what} must be real numbers, and not None")
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise TypeError
        array = array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be real numbers, in rows of equal length") from None
    if not _are_of_a_sound_size(array):
        if np.isnan(array).any():
            raise InputError(f"{what} must be finite, but a value is NaN")
        if np.isinf(array).any():
            raise InputError(f"{what} must be finite, but a value is infinite")
        raise InputError(f"{what} must be smaller than {tolerances.LARGEST:g}")
    return array


def _are_of_a_sound_size(array: Floats) -> bool:
    """For a few numbers, the sum of their squares settles nearly every case in one quick pass."""
    if array.size < _FEW and np.vdot(array, array) <= tolerances.LARGEST**2:
        return True
    return bool(-tolerances.LARGEST <= array.min() <= array.max() <= tolerances.LARGEST)


def as_number(value: ArrayLike, what: str) -> float:
    """One finite number."""
    array = as_numbers(value, what)
    if array.ndim:
        raise InputError(f"{what} must be one number, not {array.size}")
    return float(array)


def as_positive(value: ArrayLike, what: str) -> float:
    """One number above zero."""
    number = as_number(value, what)
    if number <= 0:
        raise InputError(f"{what} must be above zero")
    return number


def as_count(value: object, what: str, least: int = 1) -> int:
    """A whole number, Python's or numpy's, as Python's."""
    if not (isinstance(value, int | np.integer) and value >= least):
        raise InputError(f"{what} must be a whole number from {least}")
    return int(value)


def as_colour(text: str, what: str) -> str:
    if not re.fullmatch("#[0-9a-fA-F]{6}", text):
        raise InputError(f'{what} must look like "#3d85c6", not {text[:40]!r}')
    return text


def as_vector(values: ArrayLike, size: int, what: str) -> Floats:
    """Shape (size,)."""
    array = as_numbers(values, what)
    if array.shape != (size,):
        raise InputError(f"{what} needs {size} values, but got {_describe(array)}")
    return array


def as_times(times: ArrayLike) -> Floats:
    """Shape (K,)."""
    array = np.atleast_1d(as_numbers(times, "the times"))
    if array.ndim != 1:
        raise InputError(f"the times must be one row of numbers, but got shape {array.shape}")
    return array


def as_pose(pose: ArrayLike, what: str = "the pose") -> Floats:
    """A 4x4 rigid transform. A rounded rotation becomes the nearest true one."""
    array = as_numbers(pose, what)
    if array.shape != (4, 4):
        raise InputError(f"{what} must be a 4x4 matrix, but got {_describe(array)}")
    if _is_rigid(array):
        return array
    return _rigid(array[None], what)[0]  # type: ignore[no-any-return]


def as_exact_pose(pose: ArrayLike, what: str = "the pose") -> Floats:
    """As `as_pose`, but read-only, and with no digit changed if it is rigid already."""
    nearest = as_pose(pose, what)
    return read_only(pose if nearest is pose or np.abs(nearest - np.asarray(pose)).max() < 1e-12 else nearest)


def as_name(name: str, what: str) -> str:
    if not (isinstance(name, str) and name):
        raise InputError(f"{what} needs a name, as text, not {name!r:.40}")
    return name


def as_poses(poses: ArrayLike) -> Floats:
    """Shape (N, 4, 4). Their rotations are left to `rigid_poses`, which takes them a chunk at a time."""
    array = as_numbers(poses, "the poses")
    if array.ndim != 3 or array.shape[1:] != (4, 4):
        raise InputError(f"the poses must have shape (N, 4, 4), but got {_describe(array)}")
    return array


def rigid_poses(poses: Floats, first: int) -> Floats:
    """Check one chunk of what `as_poses` gave; `first` is the index of its first pose."""
    return _rigid(poses, "pose {}", first)


def _describe(array: Floats) -> str:
    return str(array.size) if array.ndim <= 1 else f"shape {array.shape}"


def _is_rigid(pose: Floats) -> bool:
    """What `_rigid` asks first, but quicker for one pose."""
    (a, b, c, _), (d, e, f, _), (g, h, i, _), last_row = pose.tolist()
    determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    r = pose[:3, :3]
    return bool(last_row == [0, 0, 0, 1] and determinant > 0 and np.abs(r.T @ r - _IDENTITY).max() <= tolerances.NOISE)


def _rigid(poses: Floats, what: str, first: int = 0) -> Floats:
    def refuse(bad: ArrayLike, why: str) -> None:
        if np.any(bad):
            raise InputError(f"{what.format(first + int(np.argmax(bad)))} {why}")

    entries = np.ascontiguousarray(poses.transpose(1, 2, 0))
    r = entries[:3, :3]
    skew = np.abs(np.einsum("ijn,ikn->njk", r, r) - _IDENTITY)
    last_row = np.abs(entries[3].T - _LAST_ROW)
    volume = np.einsum("in,in->n", r[0], r[1, [1, 2, 0]] * r[2, [2, 0, 1]] - r[1, [2, 0, 1]] * r[2, [1, 2, 0]])
    if skew.max() <= tolerances.NOISE and last_row.max() <= tolerances.NOISE and volume.min() > 0:
        return poses

    refuse(last_row.max(axis=1) > 1e-6, "must have 0 0 0 1 as its last row; is it transposed?")
    rounded = skew.max(axis=(1, 2)) > tolerances.NOISE
    u, _, vt = np.linalg.svd(poses[rounded, :3, :3])
    mended = poses.copy()
    mended[rounded, :3, :3] = u @ vt
    mended[:, 3] = _LAST_ROW
    refuse(
        np.abs(mended - poses).max(axis=(1, 2)) > tolerances.ROTATION,
        "does not hold a rotation: its first three columns must have length 1 and be at right angles",
    )
    refuse(volume < 0, "holds a reflection, not a rotation (determinant -1): one axis has the wrong sign")
    return mended
