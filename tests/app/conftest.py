import gc
import os

import pytest
from PySide6.QtCore import QEvent

import robots
from app.qt.start import start_qt
from tests.screen import use_virtual_screen

os.environ["PYOPENGL_ERROR_CHECKING"] = "1"


@pytest.fixture(scope="session")
def screen():
    use_virtual_screen()


@pytest.fixture(scope="session")
def qapp(screen):
    application = start_qt()
    gc.collect()
    gc.freeze()  # Or the collection after each window would look through every library again.
    return application


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("ELBOWROOM_HOME", str(tmp_path / "home"))


@pytest.fixture
def open_window(qapp, qtbot, capfd):
    """Opens real windows. Afterwards nothing may have been printed, and no window may be left."""
    from tests.app.driver import Driver

    drivers = []

    def opener(arm="ur5e"):
        drivers.append(Driver(qtbot, robots.load(arm) if isinstance(arm, str) else arm))
        return drivers[-1]

    yield opener
    for driver in drivers:
        driver.close()
    drivers.clear()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert not [widget for widget in qapp.topLevelWidgets() if widget.inherits("QMainWindow")]
    assert capfd.readouterr() == ("", "")


@pytest.fixture
def ui(open_window):
    return open_window()


@pytest.fixture(params=["ur5e", "puma560"])
def either(open_window, request):
    return open_window(request.param)
