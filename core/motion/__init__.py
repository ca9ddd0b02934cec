"""Moves: a path through joint space, and a time law along it."""
