"""Tasks that belong together, such as one visit or one shutdown."""

from wrenchtime.domain.estimates import DueEstimate, TimeEstimate
from wrenchtime.domain.fields import Id, Input, Text


class Project(Input):
    """Its dates bind each of its tasks, beside the task's own."""

    id: Id
    title: Text | None = None
    release: TimeEstimate | None = None
    due: DueEstimate | None = None
