"""Moves through via points, in joint space."""
