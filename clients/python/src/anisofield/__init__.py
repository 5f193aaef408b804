"""Kriging with an estimated anisotropy. This package runs the anisofield command, and computes nothing itself.

An option is a flag of the command with underscores: ``--range-below 5`` is ``range_below=5``, and ``--no-loo`` is
``loo=False``.
"""

from ._calls import compare, draws, fit, predict, total
from ._conditions import AnisofieldError, AnisofieldWarning
from ._fit import Fit, read_fit

__all__ = ["AnisofieldError", "AnisofieldWarning", "Fit", "compare", "draws", "fit", "predict", "read_fit", "total"]
