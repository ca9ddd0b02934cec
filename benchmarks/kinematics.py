"""IK and moveL, beside EAIK and Robotics Toolbox."""

import itertools
import tracemalloc
from dataclasses import replace

import numpy as np
import roboticstoolbox as toolbox
from eaik.IK_DH import DhRobot
from spatialmath import SE3

import core
import robots
from benchmarks.timing import by_turns, duration, report, report_faster, seconds

RANDOM = np.random.default_rng(0)


def main() -> None:
    for name in ("ur5e", "puma560"):
        batch(name)
    single_and_line()
    numerical()
    slice_map()
    million()


def random_poses(arm: core.Arm, count: int) -> np.ndarray:
    return np.concatenate([arm.fk(RANDOM.uniform(*arm.ranges.T, (10_000, arm.n))) for _ in range(count // 10_000)])


def batch(name: str) -> None:
    arm = replace(robots.load(name).converted("standard"), base=np.eye(4), tool=np.eye(4))
    peer = DhRobot(*(np.array([getattr(joint, key) for joint in arm.joints]) for key in ("alpha", "a", "d")))
    poses = random_poses(arm, 100_000)
    ours, theirs = by_turns(lambda: core.solve_ik_batch(arm, poses), lambda: peer.IK_batched(poses, 2), 7)
    report_faster(f"All branches of 100,000 {arm.name} poses, each", ours / len(poses), theirs / len(poses), 3)


def single_and_line() -> None:
    """The Toolbox's PUMA has other frames than ours, so each side solves its own model of the arm."""
    arm, peer = robots.load("puma560"), toolbox.models.DH.Puma560()
    q, shift = np.radians([30, -40, -45, 45, 25, 33]), SE3(-0.1, 0.2, -0.1)
    pose, peer_pose = arm.fk(q), peer.fkine(np.radians([30, 40, -135, 45, 25, 33]))
    configurations = ["".join(letters) for letters in itertools.product("lr", "ud", "nf")]
    assert (
        len(core.solve_ik(arm, pose).solutions) == sum(peer.ikine_a(peer_pose, c).success for c in configurations) == 8
    )
    ours, theirs = by_turns(
        lambda: [core.solve_ik(arm, pose, q) for _ in range(20)],
        lambda: [peer.ikine_a(peer_pose, each) for each in configurations * 20],
        31,
    )
    report_faster("One solve_ik on the PUMA", ours / 20, theirs / 20, 5)

    def plan() -> None:
        move = core.move_l(arm, q, shift.A @ pose)
        move.sample(np.linspace(0, move.duration, 1000))

    ours, theirs = by_turns(plan, lambda: peer.ikine_a(toolbox.ctraj(peer_pose, shift * peer_pose, 1000), "lun"), 9)
    report_faster("Plan a moveL and take 1,000 samples", ours, theirs, 20)


def numerical(count: int = 1000) -> None:
    found, times = 0, []
    for _ in range(count):
        rows = RANDOM.uniform([-0.4, -np.pi, -0.4], [0.4, np.pi, 0.4], (6, 3))
        arm = core.Arm(
            name="General", joints=[core.Joint(a=a, alpha=t, d=d) for a, t, d in rows], convention="standard"
        )
        q, results = RANDOM.uniform(-np.pi, np.pi, 6), []
        times.append(seconds(lambda: results.extend(core.solve_ik(arm, arm.fk(q)).solutions)))  # noqa: B023
        found += any(np.abs(solution.q - q).max() < 1e-6 for solution in results)
    figure = f"{found / count:.1%} found, {duration(np.median(times))} each"
    report(
        f"{count:,} random general six-joint arms",
        figure,
        "99.5% in 100 ms",
        found >= 0.995 * count and np.median(times) < 0.1,
    )


def slice_map() -> None:
    arm, steps = robots.load("puma560"), np.linspace(-1, 1, 200)
    points = np.stack([*np.meshgrid(steps, steps), np.full((200, 200), 0.6)], axis=-1)
    taken = np.median([seconds(lambda: core.solution_counts(arm, points, arm.fk(arm.home))) for _ in range(5)])
    report("A 200x200 solution-count slice", duration(taken), "well under 1 s", taken < 0.5)


def million() -> None:
    arm = robots.load("ur5e")
    poses = random_poses(arm, 1_000_000)
    tracemalloc.start()
    result = core.solve_ik_batch(arm, poses)
    extra = tracemalloc.get_traced_memory()[1] - (needed := result.q.nbytes + result.valid.nbytes)
    tracemalloc.stop()
    figure = f"{extra / 1e6:.0f} MB beyond {(needed + poses.nbytes) / 1e6:.0f} MB of input and result"
    report("A million-pose batch", figure, "little more", extra < needed / 10)
