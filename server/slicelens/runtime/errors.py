"""Errors that the user can fix, and the wording of those that are our own faults."""


class InputError(Exception):
    """A file, criterion or setting cannot be used. The message is one line that names the cause."""


class NotTextError(InputError):
    """The file is binary, despite its suffix."""


def describe_fault(error: BaseException) -> str:
    """An internal error in one line, with the place that raised it."""
    if isinstance(error, MemoryError):
        return "out of memory"
    frame = error.__traceback__
    while frame is not None and frame.tb_next is not None:
        frame = frame.tb_next
    place = f" ({frame.tb_frame.f_globals.get('__name__')}:{frame.tb_lineno})" if frame else ""
    message = " ".join(str(error).split())[:200]
    return f"internal error: {type(error).__name__}{': ' if message else ''}{message}{place}"
