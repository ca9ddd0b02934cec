"""Drawings, and a judge of moves along them that uses only fk and finite differences."""

import numpy as np
from scipy.spatial.transform import Rotation, Slerp

from core.motion.polyline.move import plan_along


def drawn(arm, q, offsets):
    """The tool's pose in `q`, shifted by each row of x and y, or of x, y and z."""
    offsets = np.asarray(offsets, float)
    poses = np.tile(arm.fk(q), (len(offsets), 1, 1))
    poses[:, : offsets.shape[1], 3] += offsets
    return poses


def circle(count, radius=0.05, noise=0.0):
    """No point is farther than `noise` from it."""
    angles, rng = np.linspace(0, 2 * np.pi, count), np.random.default_rng(1)
    jitter = noise * np.sqrt(rng.random(count)) * np.exp(2j * np.pi * rng.random(count))
    jitter[0] = 0
    points = radius * (np.exp(1j * angles) - 1) + jitter
    return np.column_stack([points.real, points.imag])


def scribble(count, size=0.05):
    """Curved strokes in steps of about a millimetre, with a corner at one point in four."""
    rng = np.random.default_rng(2)
    turns = rng.normal(0, 0.2, count) + (rng.random(count) < 0.25) * rng.uniform(-np.pi, np.pi, count)
    points = np.cumsum(rng.uniform(3e-4, 2e-3, count) * np.exp(1j * np.cumsum(turns)))
    points -= points[0]
    return size * np.sin(np.column_stack([points.real, points.imag]) / size)


def judged(arm, q, poses, speed=0.1, tolerance=2e-4, samples=4000, orientation=True):
    """Plans the move and checks all that is promised. Gives the move, and the tool's speed all through it."""
    move, times = plan_along(arm, q, poses, speed, tolerance)
    t = np.linspace(0, move.duration, samples)
    joints, rates, changes = move.sample(t)
    tool, points, dt = arm.fk(joints), poses[:, :3, 3], t[1]
    assert np.abs(joints[0] - q).max() < 1e-9
    assert np.abs(rates[[0, -1]]).max() < 1e-6
    assert not arm.outside_limits(joints).any()
    for values, limits in ((rates, arm.max_speeds), (changes, arm.max_accelerations)):
        assert (np.abs(values) <= limits).all()
    assert (np.abs(np.diff(joints, 2, axis=0)) <= arm.max_accelerations * dt**2 + 1e-12).all()
    assert (np.abs(np.diff(joints, axis=0) / dt - rates[1:]) <= arm.max_accelerations * dt).all()

    assert (np.diff(times) >= 0).all()
    passed = arm.fk(move.sample(times)[0])
    assert np.linalg.norm(passed[:, :3, 3] - points, axis=1).max() <= tolerance
    line = np.searchsorted(times[1:-1], t, side="right")
    along, offset = points[line + 1] - points[line], tool[:, :3, 3] - points[line]
    share = ((along * offset).sum(axis=1) / ((along * along).sum(axis=1) + 1e-300)).clip(0, 1)
    assert np.linalg.norm(offset - share[:, None] * along, axis=1).max() <= tolerance
    if orientation:
        asked = Rotation.from_matrix(poses[:, :3, :3])
        assert (Rotation.from_matrix(passed[:, :3, :3]) * asked.inv()).magnitude().max() <= tolerance / 0.1
        turn = (asked[line + 1] * asked[line].inv()).as_rotvec()
        made = Rotation.from_matrix(tool[:, :3, :3])
        share = ((made * asked[line].inv()).as_rotvec() * turn).sum(axis=1) / ((turn * turn).sum(axis=1) + 1e-300)
        nearest = Slerp(np.arange(len(poses)), asked)(line + share.clip(0, 1))
        assert (made * nearest.inv()).magnitude().max() <= tolerance / 0.1

    speeds = np.linalg.norm(np.diff(tool[:, :3, 3], axis=0), axis=1) / dt
    assert speeds.max() <= speed * 1.002, speeds.max() / speed
    return move, speeds
