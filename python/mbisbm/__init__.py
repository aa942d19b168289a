"""Matched communities of pages and users. This is a thin layer over the command mbisbm, which does all the work."""

from ._calls import fit, from_edits, load, run
from ._comparisons import Diff, compare, diff
from ._result import Figure, Result

__version__ = "0.4.0"
__all__ = ["Diff", "Figure", "Result", "compare", "diff", "fit", "from_edits", "load", "run"]
