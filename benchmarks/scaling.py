"""Programs of 100 and of 1,000 steps: time, memory, and how long the window is ever held up. And long drawings."""

import os
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer

import robots
from app.study import Study
from app.study.edits.program_edits import with_step
from app.study.files import study_file
from app.study.plans.program_plan import ProgramPlans, program_plan
from benchmarks.timing import duration, report, report_within, seconds
from benchmarks.window import open_window
from core import Arm, Waypoint, move_along
from core.program.steps import Step


def write_study(count: int) -> Path:
    """Every step has a waypoint of its own and a blend, and every other one is a moveL."""
    arm, turns = robots.load("ur5e"), np.arange(count)[:, None] * 1.3 + np.arange(6)
    waypoints = tuple(Waypoint.at(arm, f"P{i}", q) for i, q in enumerate(arm.home + 0.25 * np.sin(turns)))
    steps = tuple(Step(("moveJ", "moveL")[i % 2], w.name, blend=0.01) for i, w in enumerate(waypoints))
    path = Path(os.environ["ELBOWROOM_HOME"]) / f"{count}.toml"
    study_file.save(
        study_file.Saved(replace(Study.of(arm), waypoints=waypoints, steps=steps), {"timeline": "program"}), path
    )
    return path


def open_and_plan(path: Path) -> None:
    assert program_plan(study_file.load(path).study).error is None


def peak_memory(path: Path) -> float:
    tracemalloc.start()
    open_and_plan(path)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peak


def report_an_edit(study: Study) -> None:
    """Both are planned, sampled for the plots and checked for contact, as in the window."""
    plans = ProgramPlans()
    afresh = seconds(lambda: plans.plan(study, check_contact=True))
    edits = []
    for number in (5, 250, 500, 751, 990):
        study = with_step(study, number, replace(study.steps[number], blend=0.02))
        edits.append(seconds(lambda study=study: plans.plan(study, check_contact=True)))
    report_within("One edit to 1,000 steps, against afresh", float(np.median(edits)), afresh, 0.1)


def scribble(arm: Arm, count: int) -> np.ndarray:
    """Like handwriting: curved strokes in steps of about a millimetre, with a corner at one point in four."""
    rng = np.random.default_rng(0)
    turns = rng.normal(0, 0.2, count) + (rng.random(count) < 0.25) * rng.uniform(-np.pi, np.pi, count)
    points = np.cumsum(rng.uniform(3e-4, 2e-3, count) * np.exp(1j * np.cumsum(turns)))
    points -= points[0]
    poses = np.tile(arm.fk(arm.home), (count, 1, 1))
    # Folded back at the edges of a page 100 mm wide.
    poses[:, :2, 3] += 0.1 / np.pi * np.arcsin(np.sin(np.column_stack([points.real, points.imag]) * np.pi / 0.1))
    return poses


def drawing_seconds(name: str, count: int) -> float:
    arm = robots.load(name)
    poses = scribble(arm, count)
    start = time.process_time()
    move_along(arm, arm.home, poses)
    return time.process_time() - start


def drawing_memory(count: int) -> float:
    tracemalloc.start()
    drawing_seconds("ur5e", count)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peak


def report_drawings() -> None:
    drawing_seconds("ur5e", 100)
    few, many = (drawing_seconds("ur5e", count) for count in (10_000, 40_000))
    report("Move along 10,000 points, UR5e", duration(few), "under 5 s", few < 5)
    report("The same, 40,000", duration(many), "linear", many < 5 * few)
    few, many = map(drawing_memory, (10_000, 40_000))
    report("The same: peak memory", f"{few:.0f} MB, {many:.0f} MB", "linear", many < 5 * few)
    for name in ("crx10ial", "panda"):
        report(f"Move along 10,000 points, {name}", duration(drawing_seconds(name, 10_000)))


def main() -> None:
    report_drawings()
    paths = write_study(100), write_study(1000)
    open_and_plan(paths[0])
    few, many = (seconds(lambda path=path: open_and_plan(path)) for path in paths)
    report("Open and plan 100 steps, then 1,000", f"{duration(few)}, {duration(many)}", "linear", many < 12 * few)
    few, many = map(peak_memory, paths)
    report("The same: peak memory", f"{few:.0f} MB, {many:.0f} MB", "at most 100 MB", many <= 100)
    report_an_edit(study_file.load(paths[1]).study)

    window, loop, ticks = open_window(), QEventLoop(), []
    model, timer = window.model, QTimer(interval=5)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    model.plan_changed.connect(
        lambda: model.plan.trajectory and model.plan.duration and QTimer.singleShot(500, loop, loop.quit)
    )
    timer.start()

    def longest_pause(name: str, act: object) -> None:
        ticks[:] = [start := time.perf_counter()]
        act()
        loop.exec()
        report(name, f"ready in {duration(ticks[-1] - start - 0.5)}; longest pause {duration(np.diff(ticks).max())}")

    longest_pause("1,000 steps in the window: opening", lambda: window.documents.open(paths[1]))
    steps = model.study.steps
    longest_pause(
        "The same: editing one step",
        lambda: model.edit("", lambda study: with_step(study, 5, replace(steps[5], blend=0))),
    )
    model.history.setClean()
    window.close()
