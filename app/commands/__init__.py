"""One module for each command. Each has `run(options)`, which prints its result or raises."""
