"""What a call of a library with no source and no model may do besides using its arguments."""

import re
from collections.abc import Sequence

from slicelens.ir.details import Call, ExceptionType
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.names.symbols import Type

_CHECKS = re.compile(
    r"(?:check|require|ensure|validate|throw(?:If|Unless)|fail(?:If|Unless))(?:[A-Z]\w*)?"
    r"|not(?:Null|Empty|Blank)\w*|verifyNotNull|assert(?!That|Throws)[A-Z]\w*"
)
_CHECKERS = re.compile(
    r"(?:Asserts?|Args|Checks?|Ensure|Guards?|Preconditions?|Requires?|Validate)\."
)


def with_events(frame: Frame, call: Call, owner: Type, values: Sequence[Value]) -> Call:
    """The call, with the events by which a framework may run methods that it was not handed."""
    return call


def guard_failures(frame: Frame, call: Call) -> tuple[ExceptionType, ...]:
    """What it throws on purpose, if its name says that it checks a precondition."""
    is_check = _CHECKS.fullmatch(call.name.rpartition(".")[2]) or _CHECKERS.match(call.name)
    is_test = call.library.startswith(("org.junit", "org.testng", "junit."))
    if call.spares_fields or is_test or not is_check:
        return ()
    return (frame.names.exception("RuntimeException"),)
