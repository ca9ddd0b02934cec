"""Icons, themes and example studies."""

from pathlib import Path

FOLDER = Path(__file__).parent
