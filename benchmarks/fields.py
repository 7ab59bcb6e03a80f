"""Is "where does this field come from?" answered as well as a text search answers it?

It samples reads of scalar fields, each field once, and asks a real server for the first level of
the trace and for the hover. Those are compared with the lines on which a regular expression finds
an assignment to the field's name. The search cannot tell two fields of one name apart, so the front
end says which of its lines store to this one. Whether such a line can reach the read, if the trace
leaves it out, is decided by the slice's traversal, which shares no search with the trace.

`python -m benchmarks.fields` also prints each line on which the two disagree.
"""

import math
import random
import re
import sys
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from benchmarks import corpus
from benchmarks.client import Client, Json, at
from benchmarks.corpus import Project
from benchmarks.editing import open_sample, settle
from benchmarks.measuring import against, milliseconds, percentile, print_table
from benchmarks.sampling import Sample
from slicelens import Options, Workspace
from slicelens.explanations.guesses import field_of
from slicelens.explanations.surroundings import MOST_OF_A_KIND
from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.ir import ops
from slicelens.ir.function import Function
from slicelens.render.uris import path_of
from slicelens.runtime.interpreter import Collector, run_deep
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.tags import Tag
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import Walk, memory_port

PROJECTS = ("cjson", "lua", "flex", "commons-lang")

_FIELDS = 50
_EXPANSIONS_OF_A_TRACE = 4
_TARGET_MILLISECONDS = 100
_ALL = 100_000
_ASSIGNS = r"\s*(?:=(?!=)|[-+*/%&|^]=|<<=|>>>?=|\+\+|--)"
_LINK = re.compile(r"\]\((file:[^)#]*)#L(\d+),\d+\)(.*)")
_COLUMNS = (
    "fields",
    "assignments found by the search",
    "listed",
    "left out, cannot reach",
    "missed",
    "listed besides: names the field",
    "listed besides: a guess",
    "listed besides: other",
    "hovers that agree",
)

Line = tuple[str, int]
"""A path, and a line from 0."""


class Read(NamedTuple):
    sample: Sample
    field: str
    name: str


def run(projects: Sequence[Project], *, verbose: bool = False) -> None:
    found: list[_Comparison] = []
    for number, project in enumerate(projects):
        # A small program may have fewer fields than its share.
        left = _FIELDS - sum(each.counts["fields"] for each in found)
        found.append(_Comparison(project, math.ceil(left / (len(projects) - number)), verbose))
    rows = [[each.title, *(each.counts[column] for column in _COLUMNS)] for each in found]
    print_table("The trace of a field, against a text search", ["program", *_COLUMNS], rows)
    header = ["program", "nodes", "first time, median", "first time, 95%", "again, 95% (≤ 100 ms)"]
    print_table("Expanding a node", header, [each.times() for each in found])


class _Comparison:
    def __init__(self, project: Project, count: int, verbose: bool) -> None:
        self.title = project.title
        self.counts: Counter[str] = Counter()
        self._verbose = verbose
        self._workspace = Workspace(project.root, exclude=project.tests, cache=True)
        self._first: list[float] = []
        self._again: list[float] = []
        self._stores: dict[str, set[Line]] = {}
        self._documents: list[Document] = []
        reads = self._sample(count)
        with Client() as client:
            client.initialize(project.root, initializationOptions={"exclude": list(project.tests)})
            for read in {read.sample.uri: read for read in reads}.values():
                open_sample(client, read.sample)
            settle(client, reads[0].sample)
            for read in reads:
                self._time_expansions(client, read.sample)
            for read in reads:
                self._compare(client, read)

    def times(self) -> list[object]:
        again = percentile(self._again, 95)
        first = [f"{percentile(self._first, share):.0f} ms" for share in (50, 95)]
        cell = against(again, _TARGET_MILLISECONDS, f"{again:.0f} ms")
        return [self.title, len(self._first), *first, cell]

    def _sample(self, count: int) -> list[Read]:
        reads: dict[str, list[Read]] = {}
        for document, base, function in self._functions():
            for node, op in enumerate(function.ops):
                if op == ops.STORE and (field := field_of(function.cells[node])):
                    lines = (document.line_of(base + each) for each in function.tokens[node][::2])
                    self._stores.setdefault(field, set()).update((document.path, n) for n in lines)
            for start, end, node in function.expressions:
                cell = function.cells[node]
                if function.ops[node] != ops.LOAD or cell.pointer or not cell.exact:
                    continue
                criterion = Criterion(document, base + start, base + end)
                name = field_of(cell).rpartition(".")[2]
                if name and re.search(rf"(^|[.>]){re.escape(name)}$", criterion.text):
                    read = Read(Sample(criterion, function.name), field_of(cell), name)
                    reads.setdefault(read.field, []).append(read)
        # A field that is written at most once, such as a constant, would be no test.
        fields = sorted(reads, key=lambda field: (len(self._stores.get(field, ())) < 2, field))
        written = [field for field in fields if len(self._stores.get(field, ())) >= 2]
        chance = random.Random(1)
        chosen = chance.sample(written, count) if len(written) >= count else fields[:count]
        return [chance.choice(reads[field]) for field in chosen]

    def _functions(self) -> Iterator[tuple[Document, int, Function]]:
        for language in self._workspace.languages():
            index = self._workspace.index(language)
            index.complete()
            for path in index.files:
                record, document = index.record(path), self._workspace.sources.document(path)
                self._documents.append(document)
                for position, unit in enumerate(record.outline.units):
                    for body in index.unit(record, position).bodies:
                        yield document, unit.start, body.function

    def _time_expansions(self, client: Client, sample: Sample) -> None:
        """The root and a few nodes below it, in both directions."""
        chance = random.Random(1)
        for direction in ("backward", "forward"):
            waiting = deque([at(sample.uri, sample.position) | {"direction": direction}])
            for _ in range(_EXPANSIONS_OF_A_TRACE):
                if waiting:
                    children = self._timed(client, waiting.popleft())["children"]
                    closed = [{"id": child["id"]} for child in children if child["more"]]
                    waiting += chance.sample(closed, min(2, len(closed)))

    def _timed(self, client: Client, params: Json) -> Json:
        answers: list[Json] = []
        for times in (self._first, self._again):
            times.append(
                milliseconds(lambda: answers.append(client.request("slicelens/trace", params)))
            )
        return answers[0]

    def _compare(self, client: Client, read: Read) -> None:
        place = at(read.sample.uri, read.sample.position)
        steps = client.request("slicelens/trace", place | {"limit": _ALL})["children"]
        steps = [step for step in steps if step.get("leaf") != "unwritten"]
        sure = {line for step in steps if not step["guessed"] for line in _lines_of(step)}
        stores = self._stores.get(read.field, set())
        searched = self._search(read) & stores
        self.counts["fields"] += 1
        self.counts["assignments found by the search"] += len(searched)
        self.counts["listed"] += len(searched & sure)
        reaching = self._reaching_stores(read) if searched - sure else set()
        for line in sorted(searched - sure):
            self._count("missed" if line in reaching else "left out, cannot reach", read, line)
        for step in steps:
            lines = _lines_of(step)
            if step["guessed"]:
                self.counts["listed besides: a guess"] += 1
            elif searched.isdisjoint(lines):
                kind = "other" if stores.isdisjoint(lines) else "names the field"
                self._count(f"listed besides: {kind}", read, lines[0])
        self.counts["hovers that agree"] += self._hover_agrees(client, read, steps)

    def _search(self, read: Read) -> set[Line]:
        name = re.escape(read.name)
        pattern = rf"\b{name}{_ASSIGNS}|(?:\+\+|--)[\w.>()-]*\b{name}\b".encode()
        return {
            (document.path, document.line_of(match.end() - 1))
            for document in self._documents
            if read.name.encode() in document.data
            for match in re.finditer(pattern, document.data)
        }

    def _reaching_stores(self, read: Read) -> set[Line]:
        """The slice's own traversal, made to follow memory and to stop at the first stores."""
        linked = self._workspace.link([read.sample.criterion])
        traversal = Traversal(linked.program.summaries(Options(), never_cancelled))
        found: set[Line] = set()

        def follow_memory(_: Tag, walk: Walk) -> None:
            walk.run_memory()
            place = linked.place(walk.linked.index)
            for node, _stack in walk.pending:
                if place.function.ops[node] == ops.STORE:
                    lines = (place.document.line_of(start) for start, _ in place.spans(node))
                    found.update((place.document.path, line) for line in lines)
            for node, bits in walk.pending_calls:
                walk.crossings.append((walk.linked.site(node), memory_port(bits)))
            walk.pending, walk.pending_calls = [], []

        traversal.runner = follow_memory
        for function, node in linked.sites([read.sample.criterion]):
            traversal.walks.top(function).expand(node, ())
        traversal.run()
        return found

    def _hover_agrees(self, client: Client, read: Read, steps: list[Json]) -> bool:
        """It must show the trace's first sure steps, and say so if there are others."""
        settle(client, read.sample)
        hover = client.request("textDocument/hover", at(read.sample.uri, read.sample.position))
        sections = hover["contents"]["value"].split("\n\n") if hover else []
        text = next((each for each in sections if each.startswith("**From**")), "")
        shown = [
            (path_of(uri), int(line) - 1)
            for uri, line, remarks in _LINK.findall(text)
            if "a guess" not in remarks and "no known write" not in remarks
        ]
        expected = [_lines_of(step)[0] for step in steps if not step["guessed"]][:MOST_OF_A_KIND]
        is_cut = len(steps) > len(_LINK.findall(text))
        agrees = shown == expected and (not is_cut or "and more" in text)
        if self._verbose and not agrees:
            print(f"the hover differs at {read.sample.argument}: {text}", file=sys.stderr)
        return agrees

    def _count(self, column: str, read: Read, line: Line) -> None:
        self.counts[column] += 1
        if self._verbose:
            document = self._workspace.sources.document(line[0])
            code = document.text(*document.line_span(line[1])).strip()
            where = f"{read.sample.argument} {read.name}"
            print(f"{column}: {where}: {line[0]}:{line[1] + 1}: {code}", file=sys.stderr)


def _lines_of(step: Json) -> list[Line]:
    path, span = path_of(step["location"]["uri"]) or "", step["location"]["range"]
    return [(path, line) for line in range(span["start"]["line"], span["end"]["line"] + 1)]


if __name__ == "__main__":
    Collector()
    chosen = [corpus.PROJECTS[name] for name in sys.argv[1:] or PROJECTS]
    run_deep(lambda: run(chosen, verbose=True))
