from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import EPSILON

__all__ = ["EPSILON", "Floats"]
