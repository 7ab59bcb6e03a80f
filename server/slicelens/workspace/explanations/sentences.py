"""One sentence for the stretch of a chain that lies in one statement."""

import re
from collections.abc import Callable
from typing import NamedTuple

from slicelens.ir import ops
from slicelens.ir.function import RESULT_VARIABLE
from slicelens.workspace.explanations.mentions import Mention, Mentions, excerpt

_LAST_NAME = re.compile(r"[^\w\[(]+(\w+)")


class Passage(NamedTuple):
    """Nodes of one statement from cause to effect, and the dependences that lead in and out. At an
    end of the chain, the kind and the function are empty."""

    parts: list[Mention]
    kind_in: str
    function_before: str
    kind_out: str
    function_after: str

    @property
    def last(self) -> Mention:
        return self.parts[-1]


def sentence_for(passage: Passage, mentions: Mentions) -> str:
    last = passage.last
    if passage.kind_out == "exception":
        return f"`{last.text}` may throw or not return, and the next step depends on that."
    if passage.kind_out == "argument" and passage.function_after != last.function.name:
        return f"`{last.text}` is passed to `{passage.function_after}`."
    return _SENTENCES.get(last.op, _used)(passage, mentions)


def has_effect(passage: Passage) -> bool:
    return passage.last.op in _SENTENCES or passage.kind_out in ("argument", "exception")


def _assigned(passage: Passage, mentions: Mentions) -> str:
    last = passage.last
    function, node = last.function, last.site[1]
    if last.is_parameter:
        return f"`{function.name}` receives `{last.text}` from its caller."
    if last.op == ops.WRITE and function.details[node] == RESULT_VARIABLE:
        value = mentions.of((last.site[0], function.operands[node][0]))
        return f"{f'`{value.text}`' if value else 'A value'} is returned from `{function.name}`."
    return f"`{last.text}` is assigned here{_using(passage)}."


def _stored(passage: Passage, mentions: Mentions) -> str:
    last = passage.last
    if last.is_parameter:
        return _assigned(passage, mentions)
    pointer = mentions.pointer_of(last)
    if pointer is None or pointer.span == last.span:
        return f"`{last.text}` is written here{_using(passage)}."
    field = last.text.startswith(pointer.text) and _LAST_NAME.fullmatch(
        last.text, len(pointer.text)
    )
    if field:
        return f"`{field[1]}` is written here through `{pointer.text}`{_using(passage)}."
    return f"`{last.text}` writes here through `{pointer.text}`{_using(passage)}."


def _called(passage: Passage, mentions: Mentions) -> str:
    last, name = passage.last, passage.last.function.name
    if passage.kind_out == "call":
        return f"`{passage.function_after}` is called here."
    if passage.kind_in == "memory" and passage.function_before != name:
        return f"That write happens during `{last.text}`."
    if passage.kind_out == "memory":
        return f"`{last.text}` passes it on in memory{_using(passage)}."
    return f"`{last.text}` is called here{_using(passage)}."


def _tested(passage: Passage, mentions: Mentions) -> str:
    last = passage.last
    operands = last.function.operands[last.site[1]]
    condition = mentions.of((last.site[0], operands[0])) if operands else None
    text = condition.text if condition else excerpt(last.document, last.statement)
    return (
        f"`{text}` decides whether the next step runs."
        if passage.kind_out
        else f"`{text}` is tested here."
    )


def _jumped(passage: Passage, mentions: Mentions) -> str:
    text = excerpt(passage.last.document, passage.last.statement)
    return (
        f"`{text}` decides whether the next step is reached."
        if passage.kind_out
        else f"`{text}` is reached here."
    )


def _used(passage: Passage, mentions: Mentions) -> str:
    verb = "read" if passage.last.op in (ops.READ, ops.LOAD, ops.FIELD) else "computed"
    return f"`{passage.last.text}` is {verb} here{_using(passage)}."


def _using(passage: Passage) -> str:
    first, last = passage.parts[0], passage.last
    return (
        f", using `{first.text}`"
        if first.text != last.text and first.op not in _SENTENCES.keys() - {ops.CALL}
        else ""
    )


_SENTENCES: dict[int, Callable[[Passage, Mentions], str]] = {
    ops.PARAMETER: _assigned,
    ops.WRITE: _assigned,
    ops.STORE: _stored,
    ops.CALL: _called,
    ops.BRANCH: _tested,
    ops.JUMP: _jumped,
}
