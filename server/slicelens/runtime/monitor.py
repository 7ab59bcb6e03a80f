"""How long work lets its caller watch it, and stop it."""

from enum import Enum


class Stage(Enum):
    """What long work is busy with. The value is the title that users see."""

    INDEXING = "Indexing"
    FIRST_LINK = "Linking"
    LATER_LINK = "Linking again"
    CHECKING = "Checking"


def never_cancelled() -> None:
    """The checkpoint of work that nobody can stop."""


class NotReadyError(Exception):
    """The full answer would take a while, and the monitor is in a hurry."""


class Monitor:
    """This one lets all work run to its end, unseen."""

    provisional = False
    """Answer from the criteria's own functions, and treat all others as unknown."""

    def checkpoint(self) -> None:
        """Called often, where nothing is half done. May raise, to cancel the work."""

    def progress(self, stage: Stage, done: int, total: int) -> None:
        """`total` is 0 where the amount of work is not known."""

    def is_hurried(self, size: int) -> bool:
        """Asked when work on a large workspace begins. If so, it is neither indexed nor linked
        afresh: `NotReadyError` is raised, as it may also be here or at a checkpoint. `size` counts
        the instructions of the criteria's functions, which any answer has to walk."""
        return False
