"""The `elbowroom` command."""

import gc
import io
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and give its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")

    # Imports make no garbage, and looking for it costs a tenth of the start.
    is_starting = gc.isenabled() and "core" not in sys.modules
    if is_starting:
        gc.disable()
    from app.commands import command_line

    if is_starting:
        gc.freeze()
        gc.enable()
    return command_line.run(sys.argv[1:] if arguments is None else arguments)


def main_without_console() -> int:
    """For a launcher that opens no console on Windows. Why it could not start is then shown in a box."""
    if sys.platform != "win32" or sys.stderr is not None:
        return main()
    import ctypes

    sys.stderr = said = io.StringIO()
    if status := main():
        ctypes.windll.user32.MessageBoxW(None, said.getvalue()[-2000:], "Elbowroom", 0x10)
    return status
