"""A virtual screen of our own, so that tests never depend on a display or disturb one."""

import atexit
import functools
import os
import subprocess
import sys


@functools.cache
def use_virtual_screen():
    size = os.environ.get("ELBOWROOM_TEST_SCREEN", "1366x768")
    if not sys.platform.startswith("linux"):
        return
    read, write = os.pipe()
    command = ["Xvfb", "-displayfd", str(write), "-screen", "0", f"{size}x24", "-noreset", "-nolisten", "tcp"]
    server = subprocess.Popen(command, pass_fds=[write], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    atexit.register(server.terminate)
    os.close(write)
    with os.fdopen(read) as pipe:
        number = pipe.readline().strip()
    if not number:
        raise RuntimeError("Xvfb did not start")
    os.environ.update(DISPLAY=f":{number}", QT_QPA_PLATFORM="xcb")
    os.environ.pop("WAYLAND_DISPLAY", None)
