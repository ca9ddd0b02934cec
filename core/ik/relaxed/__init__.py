"""Targets that leave the spin of the tool free, or its whole orientation."""
