"""Turns a site into plans and scores. No I/O but the cache of compiled kernels.

The names in `__all__` are public. The modules below are not.
"""

from wrenchtime.engine.objectives import OBJECTIVES
from wrenchtime.engine.offline import plan, score

__all__ = ["OBJECTIVES", "plan", "score"]
