"""The error for a file that cannot be used."""

from core import ElbowroomError


class FileError(ElbowroomError, ValueError):
    """A file, or an arm's name, that cannot be read or written. The message gives the line or key."""
