"""How much of a file's own text a message repeats."""

LONGEST_NAME = 60
"""Of a link, a joint, an argument or a file."""
LONGEST_VALUE = 40
"""Of an attribute or an argument."""
LONGEST_WORD = 30
"""Of a tag, an attribute's name or the like."""


def quoted(text: str, most: int = LONGEST_NAME) -> str:
    return f"“{text[:most]}”"
