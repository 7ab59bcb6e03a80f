"""Puts one step of a dependence chain into a sentence."""

import re
from collections.abc import Callable
from typing import NamedTuple

from slicelens.explanations.dependences import Role
from slicelens.explanations.mentions import Mention, Mentions, excerpt
from slicelens.ir import ops

_ONE_NAME = re.compile(r"[^\w\[(]+(\w+)")
_READS = frozenset((ops.READ, ops.LOAD, ops.FIELD))


class Tie(NamedTuple):
    """A dependence on a neighbouring statement of the chain: its kind, such as "data", and that
    statement's function. Both are empty at an end of the chain."""

    kind: str
    function: str
    unordered: bool = False
    """It is through memory, and no path of calls leads from the one statement to the other."""


class Passage(NamedTuple):
    """The consecutive nodes of a chain that lie in one statement, from cause to effect.

    A chain through `total = price * 2;` has the read of `price`, the product and the write of
    `total` as its `parts`. `before` leads to the cause, and `after` to the effect.
    """

    parts: list[Mention]
    before: Tie
    after: Tie
    roles: frozenset[Role]
    """What its calls have to do with memory. A sentence claims no more than these say."""

    @property
    def last(self) -> Mention:
        return self.parts[-1]

    @property
    def has_effect(self) -> bool:
        """Whether it does more than compute a value: it assigns, calls, branches or returns,
        say."""
        return _sentence_maker(self) is not _used


def sentence_for(passage: Passage, mentions: Mentions) -> str:
    writes = passage.last.op == ops.STORE or Role.WRITES in passage.roles
    later = ". A later call may see that" * (writes and passage.after.unordered)
    return f"{_sentence_maker(passage)(passage, mentions)}{later}."


def _sentence_maker(passage: Passage) -> Callable[[Passage, Mentions], str]:
    last = passage.last
    if passage.after.kind == "exception":
        return _raised
    if last.is_parameter:
        return _received
    if last.is_return:
        return _returned
    if last.assigns_a_part:
        return _assigned
    leaves = passage.after.kind == "argument" and passage.after.function != last.function.name
    return _BY_OPERATION.get(last.op, _passed if leaves else _used)


def _raised(passage: Passage, mentions: Mentions) -> str:
    last = passage.last
    if last.op == ops.THROW:
        return f"`{_statement(last)}` leaves the normal path here"
    return f"`{last.text}` may fail{_using(passage)}, and the next step depends on whether it does"


def _received(passage: Passage, mentions: Mentions) -> str:
    return f"`{passage.last.function.name}` receives `{passage.last.text}` from its caller"


def _returned(passage: Passage, mentions: Mentions) -> str:
    value, name = mentions.operand_of(passage.last), passage.last.function.name
    if value.site == passage.last.site:
        return f"`{name}` returns here{_using(passage)}"
    return f"`{value.text}` is returned from `{name}`{_using(passage, value)}"


def _passed(passage: Passage, mentions: Mentions) -> str:
    return f"`{passage.last.text}` is passed to `{passage.after.function}`{_using(passage)}"


def _assigned(passage: Passage, mentions: Mentions) -> str:
    return f"`{passage.last.text}` is assigned here{_using(passage)}"


def _stored(passage: Passage, mentions: Mentions) -> str:
    target, pointer = passage.last.text, mentions.pointer_of(passage.last)
    is_call = passage.last.document.data.endswith(b")", 0, passage.last.span[1])
    if (
        pointer is None
        or pointer.text == target
        or pointer.statement_key != passage.last.statement_key
    ):
        verb = "writes to memory" if is_call else "is written"
        return f"`{target}` {verb} here{_using(passage)}"
    through = f"here through `{pointer.text}`{_using(passage, pointer)}"
    if is_call:
        return f"`{target}` writes {through}"
    field = target.startswith(pointer.text) and _ONE_NAME.fullmatch(target, len(pointer.text))
    return f"`{field[1] if field else target}` is written {through}"


def _called(passage: Passage, mentions: Mentions) -> str:
    call, before, after, roles = passage.last.text, passage.before, passage.after, passage.roles
    if after.kind == "call":
        return f"`{call}` leads to a call of `{after.function}`{_using(passage)}"
    if Role.HOLDS_WRITE in roles and before.kind:
        return f"That write happens during `{call}`"
    if Role.HOLDS_READ in roles and after.kind:
        return f"The read that follows happens during `{call}`"
    if roles & {Role.WRITES, Role.HOLDS_WRITE}:
        return f"`{call}` writes memory that a later step reads{_using(passage)}"
    if roles & {Role.READS, Role.HOLDS_READ} and len({each.site for each in passage.parts}) == 1:
        return f"`{call}` reads what was written"
    if after.kind == "argument" and (before_call := _without_last_call(passage)).parts:
        return _passed(before_call, mentions)
    return f"`{call}` is called here{_using(passage)}"


def _without_last_call(passage: Passage) -> Passage:
    parts = [part for part in passage.parts if part.site != passage.last.site]
    return passage._replace(parts=parts)


def _tested(passage: Passage, mentions: Mentions) -> str:
    condition = mentions.operand_of(passage.last)
    if not passage.after.kind:
        return f"`{condition.text}` is tested here"
    return f"`{condition.text}` decides whether the next step runs"


def _jumped(passage: Passage, mentions: Mentions) -> str:
    outcome = "decides whether the next step is reached" if passage.after.kind else "is reached"
    return f"`{_statement(passage.last)}` {outcome}"


def _used(passage: Passage, mentions: Mentions) -> str:
    verb = "read" if passage.last.op in _READS else "evaluated"
    return f"`{passage.last.text}` is {verb} here{_using(passage)}"


def _using(passage: Passage, named: Mention | None = None) -> str:
    """The clause ", using `x`" for the value by which the chain enters the statement. Empty if
    the sentence names that value already."""
    first, *rest = passage.parts
    while rest and rest[0].op == ops.FIELD and rest[0].span[0] == first.span[0]:
        first, *rest = rest
    reads = first.op == ops.CALL and Role.READS in passage.roles
    if first.text in (passage.last.text, named and named.text) or first.op == ops.BRANCH:
        return ", after it reads what was written" * (reads and passage.last.op == ops.CALL)
    if reads:
        return f", using `{first.text}`, which reads what was written"
    return f", using `{first.text}`"


def _statement(mention: Mention) -> str:
    return excerpt(mention.document, mention.statement).rstrip(";")


_BY_OPERATION: dict[int, Callable[[Passage, Mentions], str]] = {
    ops.WRITE: _assigned,
    ops.STORE: _stored,
    ops.CALL: _called,
    ops.BRANCH: _tested,
    ops.JUMP: _jumped,
    ops.THROW: _raised,
}
