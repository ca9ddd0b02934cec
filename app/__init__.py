"""The window, and the studies that it opens. Only the names listed here are public.

Each is loaded when it is first used. Qt is loaded by `show`, and not before.
"""

import importlib
from typing import TYPE_CHECKING

__all__ = ["Shown", "Study", "load_recording", "load_study", "save_study", "show"]

if TYPE_CHECKING:
    from app.scripts import Shown, show
    from app.study.files.public import load_study, save_study
    from app.study.files.recordings import load_recording
    from app.study.values import Study
else:
    _MODULES = {
        "Shown": "app.scripts",
        "Study": "app.study.values",
        "load_recording": "app.study.files.recordings",
        "load_study": "app.study.files.public",
        "save_study": "app.study.files.public",
        "show": "app.scripts",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'app' has no attribute {name!r}")
        return getattr(importlib.import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
