"""The built-in arms, and reading and writing arms as files.

The names listed here are the public interface; the modules behind them may change.
"""

from robots.catalogue import load, names, save
from robots.errors import FileError

__all__ = ["FileError", "load", "names", "save"]
