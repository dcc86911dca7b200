"""Turns a site into plans and scores. No I/O but the cache of compiled kernels.

The names in `__all__` are public. The modules below are not.
"""

from wrenchtime.engine.offline import plan, score
from wrenchtime.engine.results.ranking import OBJECTIVES

__all__ = ["OBJECTIVES", "plan", "score"]
