from wrenchtime.engine.results.scores import Scored

__all__ = ["Scored"]
