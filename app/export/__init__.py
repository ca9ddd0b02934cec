"""Writing a motion out. `table` and `urscript` need no Qt."""
