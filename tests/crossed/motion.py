"""The motion is continuous, goes where it was told, and keeps to every limit and cap.

Only its positions are read. Speeds and accelerations are their differences, which are means, and so are never above
the true peaks.
"""

import numpy as np

from tests.chains import turn_between

_SECONDS_APART, _MOST_SAMPLES = 0.004, 5000
_ROUNDING = 1 + 1e-4
_ON_A_CURVE = 1.005  # Caps along a curve are met at points of it, and a very little may be left between them.


def assert_sound_motion(case, played):
    arm, motion = case.study.arm, played.motion
    if not motion.duration:
        return
    times, step = np.linspace(0, motion.duration, _count(motion.duration), retstep=True)
    q = motion.sample(times)[0]
    assert ((arm.limits[:, 0] <= q) & (q <= arm.limits[:, 1])).all()
    assert (np.abs(np.diff(q, axis=0)) / step <= arm.max_speeds * _ROUNDING).all()
    assert (np.abs(np.diff(q, 2, axis=0)) / step**2 <= arm.max_accelerations * _ROUNDING).all()

    for before, leg, after in zip([None, *played.legs], played.legs, [*played.legs[1:], None], strict=False):
        if leg.end - leg.start > 1e-6:
            _assert_leg(case, motion, before, leg, after)
        elif leg.pose is not None:
            _assert_at(case, case.chain.fk(motion.sample([leg.end])[0][0]), leg.pose)


def assert_taught_turns(case, played):
    """A joint with a turn to spare each way travels as it was taught, wherever the base is, or a note says why."""
    arm, taught = case.study.arm, {each.name: each.q for each in case.study.waypoints}
    moves = [leg for leg in played.legs if leg.step.to in taught]
    if len(moves) > 1 and not any("a whole turn from" in note for note in played.motion.notes.values()):
        travel = np.diff(played.motion.sample([leg.end for leg in moves])[0], axis=0)
        is_free = np.ptp(arm.limits, axis=1) > 3.9 * np.pi
        assert (np.abs(travel - np.diff([taught[leg.step.to] for leg in moves], axis=0))[:, is_free] < np.pi).all()


def _count(seconds):
    return int(np.clip(seconds / _SECONDS_APART, 20, _MOST_SAMPLES))


def _assert_at(case, pose, wanted):
    assert np.linalg.norm((pose - wanted)[:3, 3]) < 1e-5
    assert len(case.chain.joints) < 6 or turn_between(pose, wanted) < 1e-5


def _assert_leg(case, motion, before, leg, after):
    times, step = np.linspace(leg.start, leg.end, _count(leg.end - leg.start), retstep=True)
    q = motion.sample(times)[0]
    if leg.pose is None:
        assert np.ptp(q, axis=0).max() < 1e-9
        assert abs(leg.end - leg.start - leg.step.duration) < 1e-9
        return
    poses = case.chain.fk(q)
    points = poses[:, :3, 3]
    into = before.step.blend if before.pose is not None else 0
    out = leg.step.blend if after and after.pose is not None else 0
    if out:
        assert np.linalg.norm(points[-1] - leg.pose[:3, 3]) <= out * _ROUNDING
    else:
        _assert_at(case, poses[-1], leg.pose)
    if leg.step.duration and not (into or out):
        assert abs(leg.end - leg.start - leg.step.duration) < 1e-9

    first = before.pose[:3, 3] if into else points[0]
    is_own = (np.linalg.norm(points - first, axis=1) >= into) & (
        np.linalg.norm(points - leg.pose[:3, 3], axis=1) >= out
    )
    if leg.step.kind != "moveJ":
        assert _off_the_path(points[is_own], first, leg).max(initial=0) < 2e-5
    _assert_caps(case, leg.step, q, poses, step, is_own)
    for other, radius, centre in ((before, into, first), (after, out, leg.pose[:3, 3])):
        if (
            radius
            and (other.step.kind == "moveJ") == (leg.step.kind == "moveJ")
            and other.step.speed
            and leg.step.speed
        ):
            speeds = _speeds(case, leg.step, q, poses, step)[np.linalg.norm(points - centre, axis=1)[1:] < radius]
            assert speeds.max(initial=0) <= max(other.step.speed, leg.step.speed) * _ON_A_CURVE


def _speeds(case, step, q, poses, seconds):
    """A moveJ's are those of its turning joints, and any other's that of the tool point."""
    if step.kind == "moveJ":
        return np.abs(np.diff(q[:, ~case.study.arm.prismatic], axis=0)) / seconds
    return np.linalg.norm(np.diff(poses[:, :3, 3], axis=0), axis=1, keepdims=True) / seconds


def _assert_caps(case, step, q, poses, seconds, is_own):
    """The tool's acceleration is the whole of it, with the part towards the centre of an arc."""
    is_between = is_own[1:] & is_own[:-1]
    speeds = _speeds(case, step, q, poses, seconds)
    changes = np.abs(np.diff(speeds, axis=0)) / seconds
    if step.kind != "moveJ":
        changes = np.linalg.norm(np.diff(poses[:, :3, 3], 2, axis=0), axis=1) / seconds**2
    changes = changes[is_between[1:] & is_between[:-1]]
    turning = turn_between(poses[:-1], poses[1:]) / seconds
    assert speeds[is_between].max(initial=0) <= (step.speed or np.inf) * _ON_A_CURVE
    assert changes.max(initial=0) <= (step.acceleration or np.inf) * _ON_A_CURVE
    assert turning[is_between].max(initial=0) <= (step.turn_speed or np.inf) * _ON_A_CURVE


def _off_the_path(points, start, leg):
    end = leg.pose[:3, 3]
    if leg.via is None:
        line = end - start
        shares = np.clip((points - start) @ line / max(line @ line, 1e-30), 0, 1)
        return np.linalg.norm(points - start - shares[:, None] * line, axis=1)
    via = leg.via[:3, 3]
    normal = np.cross(via - start, end - via)
    normal /= np.linalg.norm(normal)
    sides = [(via @ via - start @ start) / 2, (end @ end - start @ start) / 2, normal @ start]
    centre = np.linalg.solve([via - start, end - start, normal], sides)
    radial = np.linalg.norm(points - centre, axis=1) - np.linalg.norm(start - centre)
    return np.hypot(radial, (points - centre) @ normal)
