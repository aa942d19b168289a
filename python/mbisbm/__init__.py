"""Matched communities of pages and users. This is a thin layer over the command mbisbm, which does all the work."""

from ._result import Result, fit, load, run

__all__ = ["Result", "fit", "load", "run"]
