"""Progress reports and cancellation for long-running work."""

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
    """The callbacks through which long work reports progress and can be cancelled.

    This base class ignores progress and never cancels. The command line overrides `progress` to
    print it, and the server overrides `checkpoint` to cancel a request that an edit has outdated.
    """

    provisional = False
    """Answer from the criteria's own functions, and treat all others as unknown."""

    def checkpoint(self) -> None:
        """Called often, at points where all state is consistent. May raise, to cancel the work."""

    def progress(self, stage: Stage, done: int, total: int) -> None:
        """`total` is 0 where the amount of work is not known."""

    def is_hurried(self, size: int) -> bool:
        """Whether the caller prefers a provisional answer now to a complete one later.

        It is asked before a large workspace is linked. If so, the linker raises `NotReadyError`
        rather than index or link from scratch. This method and `checkpoint` may raise that too.
        `size` is the number of instructions in the criteria's functions, which even a provisional
        answer has to walk.
        """
        return False
