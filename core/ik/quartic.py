"""Subproblems 5 and 6: two joints tied by two linear equations, which leaves a quartic."""

import numpy as np

from core import tolerances
from core.arrays import Complexes, Flags, Floats
from core.ik.links import Link, complex_from
from core.ik.subproblems import Fork, Near, unit

# Each joint's curve of u, as homogeneous (w, x, y) in terms of (1, cos t, sin t), and as a conic.
_CURVE = {False: np.eye(3), True: np.array([[1.0, 1, 0], [0, 0, 1], [1, -1, 0]])}
_CONIC = {False: np.diag([-1.0, 1, 1]), True: np.array([[0, 0, -0.5], [0, 1, 0], [-0.5, 0, 0]])}

_PROBES = np.arange(8) * np.pi / 4 + 0.1
_CLOSE = 3e-3  # Rounding can split a fourfold root this far.


def meet(first: Link, second: Link, tie: Floats, near: Near) -> tuple[Fork, Complexes]:
    """Solve (Re v, Im v) = tie @ (1, Re u, Im u) for the first joint's u and the second's v.

    `tie` has shape (N, 2, 3). Both answers have shape (4, N).
    """
    count = len(tie)
    lifted = np.concatenate([np.broadcast_to([[1.0, 0, 0]], (count, 1, 3)), tie], axis=1)
    on_curve = lifted @ _CURVE[first.prismatic]
    form = on_curve.swapaxes(1, 2) @ _CONIC[second.prismatic] @ on_curve
    angles, same, unreal = _roots(form)

    # The first joint is free if it makes no difference, or if the second can make up for any value of it.
    free = np.abs(tie[:, :, 1:]).max(axis=(1, 2)) < tolerances.FREE
    free |= np.abs(_at_probes(form)).max(axis=1) < tolerances.FREE
    same, unreal = same | free, unreal & ~free
    if first.prismatic:
        q = np.clip(np.tan(angles / 2), -1e3, 1e3)
        u = complex_from(q, q * q)
    else:
        u = np.exp(1j * angles)
    u = np.where(free, near(), u)

    x, y = tie[:, :, 0].T[:, None] + tie[:, :, 1].T[:, None] * u.real + tie[:, :, 2].T[:, None] * u.imag
    v = complex_from(x, x * x) if second.prismatic else unit(complex_from(x, y))
    repeat = (same & np.tri(4, k=-1, dtype=bool)[..., None]).any(axis=1)
    return Fork(u, same.sum(axis=1) > 1, repeat | unreal, unreal, free), v


def _at_probes(form: Floats) -> Floats:
    probes = np.stack([np.ones(8), np.cos(_PROBES), np.sin(_PROBES)])
    return np.einsum("ip,nij,jp->np", probes, form, probes)  # type: ignore[no-any-return]


def _roots(form: Floats) -> tuple[Floats, Flags, Flags]:
    """The t with (1, cos t, sin t) form (1, cos t, sin t) = 0; which pairs are one root; which are not real.

    With x = tan((t - t0) / 2) this is a quartic. t0 is put opposite the form's largest value, so the
    leading coefficient is never small and no root runs off to infinity.
    """
    start = _PROBES[np.abs(_at_probes(form)).argmax(axis=1)] - np.pi
    c, s, one = np.cos(start), np.sin(start), np.ones_like(start)
    powers = np.array([[one, 0 * one, one], [c, -2 * s, -c], [s, 2 * c, -s]]).transpose(2, 0, 1)
    m = powers.swapaxes(1, 2) @ form @ powers
    lower = np.stack([m[:, 0, 0], 2 * m[:, 0, 1], 2 * m[:, 0, 2] + m[:, 1, 1], 2 * m[:, 1, 2]], axis=1)
    companion = np.tile(np.eye(4, k=-1), (len(form), 1, 1))
    lower_terms = lower.T / np.where(m[:, 2, 2] == 0, 1, m[:, 2, 2])
    companion[:, :, 3] = -lower_terms.T
    x = np.linalg.eigvals(companion).T
    # Two roots are one if the quartic stays within rounding error of zero between them.
    between = (x.real[:, None] + x.real) / 2
    value = (((between + lower_terms[3]) * between + lower_terms[2]) * between + lower_terms[1]) * between
    spread = 1 + between**2
    flat = np.abs(value + lower_terms[0]) < 10 * tolerances.NOISE * spread**2
    same = (np.abs(x[:, None] - x) < _CLOSE * spread) & flat | np.eye(4, dtype=bool)[..., None]
    # Rounding splits a multiple root evenly, so the mean of its parts is exact again.
    mean = (same * x.real).sum(axis=1) / same.sum(axis=1)
    return start + 2 * np.arctan(mean), same, (x.imag != 0) & (same.sum(axis=1) == 1)
