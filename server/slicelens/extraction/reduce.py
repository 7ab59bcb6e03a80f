"""Computes an executable slice: the workspace's own text, without what the criteria do not need."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked
from slicelens.ir import ops
from slicelens.ir.details import DIRECT
from slicelens.ir.reduction import Marks, Reducer, Site
from slicelens.queries.query import Query, queries_for
from slicelens.runtime.errors import InputError
from slicelens.slicing.executable import ExecutableSlicer
from slicelens.slicing.options import Options

if TYPE_CHECKING:
    from slicelens.workspace import Workspace


@dataclass
class Extraction:
    """The reduced source text, in memory. `tree.write_tree` writes it to a folder."""

    texts: dict[str, bytes] = field(default_factory=dict)
    """Every source file of the criteria's languages, in UTF-8, by its real path."""
    sliced: set[str] = field(default_factory=set)
    """The files that hold part of the slice."""
    slice_nodes: int = 0
    kept_nodes: int = 0
    """The number of nodes in the slice, plus those added so that its text compiles and runs."""


def extract(
    workspace: "Workspace", criteria: Sequence[str | Criterion], options: Options | None = None
) -> Extraction:
    """The slice is always backward, full and across the workspace, whatever the options say."""
    found = [workspace.criterion(each) if isinstance(each, str) else each for each in criteria]
    options = (options or Options())._replace(forward=False, thin=False, function_scope=False)
    extraction = Extraction()
    for query in queries_for(workspace, found, options):
        _Fixpoint(query).run(extraction)
    return extraction


class _Fixpoint:
    """Alternates pruning one language's text and growing its slice, until the kept text demands
    no more nodes. `ir/reduction.py` explains why the slice has to grow."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._linked = linked = query.link()
        _require_no_faults(linked)
        self._reducer = _open_reducer(query)
        self._slicer = ExecutableSlicer(linked.program, query.options, check=query.check)
        self._kept: dict[int, set[int]] = {}
        self._called: set[str] = set()
        self._by_symbol: dict[str, list[int]] = {}
        named_outside = linked.outside.names | linked.outside.symbols
        self._marks = {
            path: Marks(len(file.document.data), self._called, named_outside)
            for path, file in linked.files.items()
        }
        self._paths: list[str] = []
        for index in range(len(linked.program.bodies)):
            document, unit, function = linked.place(index)
            self._marks[document.path].add_function(index, unit.start, function)
            self._by_symbol.setdefault(function.symbol, []).append(index)
            self._paths.append(document.path)

    def run(self, extraction: Extraction) -> None:
        for criterion in self._query.criteria:
            self._marks[criterion.path].criteria.append(criterion.span)
        self._slicer.add(self._query.sites(self._linked))
        extraction.slice_nodes += sum(map(len, self._slicer.nodes.values()))
        for path, marks in self._marks.items():
            self._query.check()
            self._reducer.read(path, marks)
        stale = set(self._marks) | self._grow(())
        while stale:
            for path in sorted(stale):
                self._query.check()
                self._reducer.prune(path)
            stale = self._grow(self._demands())
            if not stale:
                for path, text in self._reducer.assemble():
                    self._query.check()
                    extraction.texts[path] = _with_line_ends_of(
                        self._linked.files[path].document, text
                    )
                stale = self._grow(self._demands())
        extraction.kept_nodes += sum(map(len, self._kept.values()))
        extraction.sliced |= {self._paths[index] for index in self._kept}

    def _demands(self) -> list[Site]:
        return sorted(site for marks in self._marks.values() for site in marks.take_demands())

    def _grow(self, demands: Iterable[Site]) -> set[str]:
        """Add the demanded nodes and their dependences. Returns the files whose marks changed."""
        changed: set[str] = set()
        required = list(demands)
        while True:
            self._slicer.require(required)
            grown = dict(self._slicer.nodes)
            for index, node in required:  # Marked nodes are not demanded again, so this ends.
                if node not in grown.get(index, ()):
                    grown[index] = {node, *grown.get(index, ())}
            callees: list[int] = []
            for index, nodes in sorted(grown.items()):
                if new := nodes - self._kept.setdefault(index, set()):
                    self._kept[index] |= new
                    self._marks[self._paths[index]].light(index, new)
                    changed.add(self._paths[index])
                    callees += self._new_callees(index, new)
            changed.update(self._paths[index] for index in callees)
            required = sorted(site for index in callees for site in self._implicit_calls(index))
            if not required:
                return changed

    def _new_callees(self, index: int, nodes: set[int]) -> Iterator[int]:
        function = self._linked.program.bodies[index].function
        for node in nodes:
            if function.ops[node] == ops.CALL:
                call = function.calls[node]
                if call.kind == DIRECT and call.name not in self._called:
                    self._called.add(call.name)
                    yield from self._by_symbol.get(call.name, ())

    def _implicit_calls(self, index: int) -> Iterator[Site]:
        """A call with no text, such as that of a superclass's constructor, cannot be left out."""
        function, kept = self._linked.program.bodies[index].function, self._kept.get(index, ())
        for node, op in enumerate(function.ops):
            direct = op == ops.CALL and function.calls[node].kind == DIRECT
            if direct and not function.tokens[node] and node not in kept:
                yield index, node


def _with_line_ends_of(document: Document, text: bytes) -> bytes:
    """Restore lone CR line ends, which front ends see as LF."""
    only_carriage_returns = b"\r" in document.data and b"\n" not in document.data
    return text.replace(b"\n", b"\r") if only_carriage_returns else text


def _require_no_faults(linked: Linked) -> None:
    for file in (file for file in linked.files.values() if not file.record.faultless):
        failures = [file.record.failure, *(unit.failure for unit in file.units if unit)]
        raise InputError(
            f"{file.document.path}: cannot extract while this file cannot be analysed"
            f" ({next(filter(None, failures))}); exclude it in the settings"
        )


def _open_reducer(query: Query) -> Reducer:
    lowering = query.workspace.lowering(query.criteria[0].path)
    if lowering.language.reducer is None:
        raise InputError(f"slices of {lowering.language.name} cannot be extracted")
    return lowering.language.reducer(lowering, lambda path: query.workspace.lowering(path).frontend)
