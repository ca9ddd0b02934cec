"""IK and moveL, beside EAIK and Robotics Toolbox."""

import itertools
import tracemalloc
from dataclasses import replace
from functools import partial
from types import ModuleType

import numpy as np
import roboticstoolbox as toolbox
from eaik.IK_DH import DhRobot
from spatialmath import SE3
from ssik.prebuilt.fanuc import crx10ial_ik
from ssik.prebuilt.franka import panda_ik
from ssik.prebuilt.kuka import iiwa14_ik

import core
import robots
from benchmarks.timing import by_turns, duration, report, report_faster, report_within, seconds
from core.ik.numerical.multistart import Numerical
from core.ik.redundant.self_motion import needs_tracing
from core.ik.redundant.tracing import traced_curves
from core.ik.task import task_for
from core.ik.turns import gaps

RANDOM = np.random.default_rng(0)


def main() -> None:
    for name in ("ur5e", "puma560"):
        batch(name)
    single_and_line()
    general_six()
    crx()
    seven_joints("panda", panda_ik)
    seven_joints("iiwa14", iiwa14_ik)
    slice_map()
    million()


def random_poses(arm: core.Arm, count: int) -> np.ndarray:
    return np.concatenate([arm.fk(RANDOM.uniform(*arm.ranges.T, (10_000, arm.n))) for _ in range(count // 10_000)])


def batch(name: str) -> None:
    arm = replace(robots.load(name).converted("standard"), base=np.eye(4), tool=np.eye(4))
    peer = DhRobot(*(np.array([getattr(joint, key) for joint in arm.joints]) for key in ("alpha", "a", "d")))
    poses = random_poses(arm, 100_000)
    ours, theirs = by_turns(lambda: core.solve_ik_batch(arm, poses), lambda: peer.IK_batched(poses, 2), 7)
    report_faster(f"All branches of 100,000 {arm.name} poses, each", ours / len(poses), theirs / len(poses), 5)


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


def general_six(arms: int = 100, poses: int = 10) -> None:
    """The peer is our own search from 512 starts, which is what an arm gets if elimination fails."""
    ours, theirs, missed = [], [], 0
    for count in range(arms):
        rows = RANDOM.uniform([-0.4, -np.pi, -0.4], [0.4, np.pi, 0.4], (6, 3))
        joints = [core.Joint(a=a, alpha=t, d=d) for a, t, d in rows]
        arm = core.Arm(name="General", joints=joints, convention="standard") if count % 2 else robots.load("crx10ial")
        search = Numerical(arm, task_for(arm))
        for pose in arm.fk(RANDOM.uniform(-np.pi, np.pi, (poses, 6))):
            ours.append(seconds(partial(core.solve_ik, arm, pose)))
            theirs.append(seconds(partial(search.search, pose, arm.home)))
            found = np.array([solution.q for solution in core.solve_ik(arm, pose).solutions])
            searched = search.search(pose, arm.home)
            apart = searched[task_for(arm).weakest(arm, searched) > 1e-4]  # A singular row stands for those beside it.
            missed += gaps(arm, apart[:, None], found).min(axis=1).max(initial=0) > 1e-4
    report_faster("All solutions of a CRX or a random six-joint arm", np.median(ours), np.median(theirs), 4)
    report(f"Of {len(ours):,} such poses, those with a regular solution missed", str(missed), "none", not missed)


def crx() -> None:
    """ssik's ready-made solver is of its own model of the arm, so each side solves poses of its own."""
    arm, postures = robots.load("crx10ial"), RANDOM.uniform(-2, 2, (40, 6))
    poses, peer_poses = arm.fk(postures), [crx10ial_ik.fk(q) for q in postures]
    ours, theirs = by_turns(
        lambda: [core.solve_ik(arm, pose) for pose in poses],
        lambda: [crx10ial_ik.solve(each) for each in peer_poses],
        7,
    )
    report_within("One solve_ik on the CRX, beside ssik", ours / len(poses), theirs / len(poses), 2)


def seven_joints(name: str, peer: ModuleType) -> None:
    """`solve_ik` finds the curves too, and there are more poses here than it remembers curves for.

    Tracing is what any other seven joints get. ssik gives a sample of postures, for its own model of the arm.
    """
    arm = robots.load(name)
    postures = RANDOM.uniform(*arm.ranges.T, (1000, 7))
    poses, peer_poses = arm.fk(postures[:20]), [peer.fk(q) for q in postures[:20]]

    def solve() -> None:
        for pose in poses:
            core.solve_ik(arm, pose, arm.home)

    ours, traced = by_turns(solve, lambda: [traced_curves(arm, pose) for pose in poses], 9)
    report_faster(f"One {arm.name} pose, beside tracing", ours / len(poses), traced / len(poses), 10)
    ours, theirs = by_turns(solve, lambda: [peer.solve(each) for each in peer_poses], 7)
    report_within("The same, beside ssik's sample", ours / len(poses), theirs / len(poses), 19)
    fallen_back = sum(needs_tracing(arm, pose) for pose in arm.fk(postures))
    report(f"Of {len(postures):,} such poses, those that need tracing", str(fallen_back))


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
