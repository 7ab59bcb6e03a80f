"""The nodes of recent traces, by the ids that the client has for them."""

from itertools import count
from typing import NamedTuple

from slicelens.explanations.trace import Node, Tracer
from slicelens.lsp.params import InvalidParamsError
from slicelens.runtime.errors import InputError

_TRACES_KEPT = 16


class OutdatedError(InputError):
    """The id was good once. The client should begin again."""


class _Trace(NamedTuple):
    number: int
    nodes: list[Node]


class TraceNodes:
    """An id is the number of a trace and that of one of its nodes: "3.17"."""

    def __init__(self) -> None:
        self._traces: dict[Tracer, _Trace] = {}
        """The one that was used last comes last."""
        self._numbers = count(1)

    def name(self, tracer: Tracer, node: Node) -> str:
        trace = self._traces.pop(tracer, None) or _Trace(next(self._numbers), [])
        self._traces[tracer] = trace
        if len(self._traces) > _TRACES_KEPT:
            del self._traces[next(iter(self._traces))]
        trace.nodes.append(node)
        return f"{trace.number}.{len(trace.nodes) - 1}"

    def find(self, name: str) -> tuple[Tracer, Node]:
        number, _, index = name.partition(".")
        if not (name.isascii() and number.isdigit() and index.isdigit() and len(name) < 40):
            raise InvalidParamsError("params.id must be the id of a node of a trace")
        self.drop_outdated()
        for tracer, trace in self._traces.items():
            if trace.number == int(number) and int(index) < len(trace.nodes):
                return tracer, trace.nodes[int(index)]
        raise OutdatedError("this trace is out of date: trace again from its root")

    def drop_outdated(self) -> None:
        """A trace holds on to its whole program, so one that is of no more use must not stay."""
        self._traces = {each: trace for each, trace in self._traces.items() if each.is_current}

    def clear(self) -> None:
        self._traces = {}
