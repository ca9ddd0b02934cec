"""Frames and start-up, beside a stock pyqtgraph view. `window PART ...` runs only those parts.

The stock view's own time drifts by a factor of two. So each short burst of our frames is followed by one of its frames,
and the figure is the median of the bursts' ratios.
"""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, Qt
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtTest import QTest

import core
import robots
from app import Study
from app.qt.start import start_qt
from app.qt.warm_up import warm_up_soon
from app.state.actions import display_actions, motion_actions
from benchmarks.timing import report, report_median_ratio, seconds
from core.arrays import Floats

_BURSTS = 9
_LAUNCHES = 15
_FRAMES = 20  # In a burst.
_WARM_UP = 5  # Frames before those, which are not counted.

# Each starts its window in the usual way, and leaves at the first finished frame. This waits until the program itself
# has loaded Qt: from then on PySide reads the source of every module that is imported, so the order matters.
_LEAVE = """
import os, sys
class WhenQtIsLoaded:
    def find_spec(self, name, *_):
        if name == "PySide6.QtOpenGLWidgets":
            sys.meta_path.remove(self)
            leave_when_drawn()
def leave_when_drawn():
    from PySide6.QtWidgets import QApplication
    run = QApplication.exec
    def run_until_drawn(*_):
        for widget in QApplication.allWidgets():
            if widget.inherits("QOpenGLWidget"):
                widget.frameSwapped.connect(lambda: os._exit(0))
        run()
    QApplication.exec = run_until_drawn
sys.meta_path.insert(0, WhenQtIsLoaded())
"""
_OURS = "from app.cli import main; main([])"
_STOCK = """
import pyqtgraph, pyqtgraph.opengl as gl
application = pyqtgraph.mkQApp()
view = gl.GLViewWidget()
view.addItem(gl.GLGridItem())
view.resize(750, 550)
view.show()
application.exec()
"""


def main(*names: str) -> None:
    with_one_window = {
        "drag": drag_with_ghosts,
        "moveL": drag_with_move_l,
        "side-by-side": drag_side_by_side,
        "playback": playback,
        "idle": idle,
        "memory": memory,
    }
    parts = ("launch", *with_one_window, "meshes")
    if not set(names) <= set(parts):
        sys.exit(f"the window's parts are {', '.join(parts)}")
    names = names or parts
    if "launch" in names:
        launch()
    if chosen := [part for name, part in with_one_window.items() if name in names]:
        dragger = Dragger()
        for part in chosen:
            part(dragger)
        dragger.close()
    if "meshes" in names:  # In a process of its own, so that its peak memory is its own.
        subprocess.run([sys.executable, "-c", "from benchmarks.window import furnished; furnished()"], check=True)


def launch() -> None:
    # Both keep their compiled code, as installed packages do. The first turn compiles it.
    installed = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": os.environ["ELBOWROOM_HOME"]}

    def timed(script: str) -> float:
        return seconds(partial(subprocess.run, [sys.executable, "-c", _LEAVE + script], check=True, env=installed))

    turns = [(timed(_OURS), timed(_STOCK)) for _ in range(1 + _LAUNCHES)]
    report_median_ratio("Launch to first frame", np.array(turns[1:]), 1.3)


def pause(seconds: float) -> None:
    """Unlike `QTest.qWait`, this lets the worker threads run."""
    until = time.perf_counter() + seconds
    while time.perf_counter() < until:
        start_qt().processEvents()
        time.sleep(0.002)


def frame_times(view: QOpenGLWidget, act: Callable[[int], object]) -> list[float]:
    """From each action until its frame is on the screen."""
    loop, times = QEventLoop(), []
    view.frameSwapped.connect(loop.quit)
    for i in range(_WARM_UP + _FRAMES):
        start = time.perf_counter()
        act(i)
        loop.exec()
        times.append(time.perf_counter() - start)
    view.frameSwapped.disconnect(loop.quit)
    return times[_WARM_UP:]


def open_window() -> "object":
    start_qt()
    from app.qt.preferences import Preferences
    from app.shell.window import Window
    from app.state.model import Model

    window = Window(Model(Study.of(robots.load("ur5e"))), Preferences())
    window.show_fitted()
    warm_up_soon(window)
    pause(3)
    return window


class Dragger:
    """The window, and a stock view of the same size."""

    def __init__(self) -> None:
        self.window = open_window()
        import pyqtgraph.opengl as gl

        self.model, self.view, self._stock = self.window.model, self.window.view, gl.GLViewWidget()
        self._stock.addItem(gl.GLGridItem())
        self._stock.resize(self.view.size())

    def by_turns(self, burst: Callable[[], list[float]]) -> Floats:
        """Frame times, shape (bursts, 2, frames): ours, and then the stock view's."""
        return np.array([(burst(), self.baseline()) for _ in range(_BURSTS)])

    def close(self) -> None:
        self.model.history.setClean()
        self.window.close()

    def baseline(self) -> list[float]:
        self._stock.show()
        pause(0.3)
        times = frame_times(self._stock, lambda _: self._stock.orbit(1, 0))
        self._stock.hide()
        pause(0.3)
        return times

    def dragged(self, kind: str = "moveJ") -> list[float]:
        """The handle's upward arrow, down and back."""
        model, view, start = self.model, self.view, self.model.study.target
        left, plain = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        grip = view.lens.project(start[:3, 3]) - [0, 75]
        if model.display.side_by_side:
            tile = next(inset for each, inset in view.tiles if each is model.selected)
            grip = tile.lens.project(start[:3, 3]) + np.array([tile.left, tile.top - 75 * tile.lens.height / 400])
        grip = QPoint(*grip.astype(int).tolist())

        def drag(i: int) -> None:
            QTest.mouseEvent(QTest.MouseAction.MouseMove, view, left, plain, grip + QPoint(0, -1 - abs(i % 20 - 10)))
            assert len(model.solved.solutions) == 8
            assert model.study.target is not start

        motion_actions.set_move(model, replace(model.study.move, kind=kind))
        QTest.mousePress(view, left, plain, grip)
        times = frame_times(view, drag)
        QTest.mouseRelease(view, left, plain, grip)
        model.history.setIndex(0)
        pause(0.4)
        return times

    def played(self) -> list[float]:
        playback = self.model.playback
        playback.set_loop(True)
        self.model.play()
        playback.set_frame_interval(0)  # Frame after frame, with no wait between.
        times = frame_times(self.view, lambda _: None)
        playback.stop()
        pause(0.4)
        return times


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3


def furnished() -> None:
    """With Universal Robots' own meshes, among ten solids and then a hundred."""
    import airo_models

    dragger, chance = Dragger(), np.random.default_rng(0)
    arm, model = robots.load(airo_models.get_urdf_path("ur5e")), dragger.model
    for count, goal in ((10, 5), (100, 8)):
        places = chance.uniform([-0.9, -0.9, 0], [0.9, 0.9, 0.2], (count, 3))
        solids = [
            core.Solid.box(f"box {i}", [0.08] * 3, core.pose_from_rpy(at, [0, 0, i])) for i, at in enumerate(places)
        ]
        model.load(
            Study.of(arm, target=robots.load("ur5e").fk(robots.load("ur5e").poses["reach"]), cell=core.Cell(solids)),
            model.display,
        )
        pause(2)
        turns = dragger.by_turns(dragger.dragged)
        report_median_ratio(f"A drag with meshes and {count} solids: median", np.median(turns, axis=2), goal)
    report("Peak memory, with those", f"{peak_megabytes():.0f} MB", "under 600 MB", peak_megabytes() < 600)
    dragger.close()


def drag_with_ghosts(dragger: Dragger) -> None:
    turns = dragger.by_turns(dragger.dragged)
    report_median_ratio("Mouse move to frame, eight ghosts: median", np.median(turns, axis=2), 3.5)
    report_median_ratio("The same: 95th percentile", np.percentile(turns, 95, axis=2), 4)


def drag_with_move_l(dragger: Dragger) -> None:
    turns = dragger.by_turns(partial(dragger.dragged, "moveL"))
    report_median_ratio("With a moveL previewed: median", np.median(turns, axis=2), 4)
    report_median_ratio("The same: 95th percentile", np.percentile(turns, 95, axis=2), 4)


def drag_side_by_side(dragger: Dragger) -> None:
    display_actions.toggle_side_by_side(dragger.model)
    pause(0.3)
    turns = dragger.by_turns(dragger.dragged)
    display_actions.toggle_side_by_side(dragger.model)
    report_median_ratio("Side by side: median", np.median(turns, axis=2), 5)


def playback(dragger: Dragger) -> None:
    turns = dragger.by_turns(dragger.played)
    report_median_ratio("One frame of playback, with plots: mean", turns.mean(axis=2), 3)


def idle(dragger: Dragger) -> None:
    painted = []
    pause(1)
    dragger.view.frameSwapped.connect(lambda: painted.append(1))
    pause(3)
    report("Frames drawn in 3 idle seconds", str(len(painted)), "none", not painted)


def memory(dragger: Dragger) -> None:
    """The peak counts the parts that ran before this one."""
    model = dragger.model
    model.set_display(replace(model.display, overlays=model.display.overlays | {"reach", "slice"}))
    while model.maps.progress is not None:
        pause(0.2)
    peak = peak_megabytes()
    report("Peak memory, with both maps", f"{peak:.0f} MB", "under 400 MB", peak < 400)
