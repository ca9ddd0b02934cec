"""Inverse kinematics. `solve` is the way in; `families` picks a solver from the arm's geometry."""
