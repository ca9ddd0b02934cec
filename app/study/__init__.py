"""The user's work as plain values, with no Qt."""

from app.study.values import MoveSettings, Rates, Study

__all__ = ["MoveSettings", "Rates", "Study"]
