"""How much a backward slice keeps, for sampled criteria in functions of 20 lines and more."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from benchmarks.corpus import Project
from benchmarks.measuring import print_table
from benchmarks.sampling import Sample, sample
from slicelens import Options, Workspace
from slicelens.indexing.linked_program import Linked
from slicelens.ir.details import Span
from slicelens.queries.query import Query

PROJECTS = ("cjson", "lua", "byacc", "flex", "commons-lang", "java.util")
_CRITERIA = 50
_LARGEST = 10


class _Kept(NamedTuple):
    of_program: float
    of_function: float
    in_function_scope: float
    thin_of_function: float
    functions: int
    project: Project
    sample: Sample


def run(projects: Sequence[Project]) -> None:
    slices: list[_Kept] = []
    header = ["program", "calls resolved", "of the function", "in function scope", "and thin"]
    rows = (_row(project, slices) for project in projects)
    print_table("Median share kept", [*header, "of the program"], rows)
    slices.sort(key=lambda kept: -kept.functions)
    header = ["program", "criterion", "in", "functions", "of the program"]
    print_table("The largest slices", header, map(_describe, slices[:_LARGEST]))


def _row(project: Project, slices: list[_Kept]) -> list[str]:
    workspace = project.workspace()
    samples = sample(workspace, _CRITERIA)
    linked = workspace.link([samples[0].criterion])
    everything = sum(size_of(linked, index) for index in range(len(linked.program.bodies)))
    own = [_measure(workspace, project, each, everything) for each in samples]
    slices += own
    resolved, calls = linked.program.call_statistics()
    shares = [
        resolved / calls,
        median(kept.of_function for kept in own),
        median(kept.in_function_scope for kept in own),
        median(kept.thin_of_function for kept in own),
        median(kept.of_program for kept in own),
    ]
    return [project.title, *(f"{share:.1%}" for share in shares)]


def _measure(workspace: Workspace, project: Project, chosen: Sample, everything: int) -> _Kept:
    choices = Options(), Options(function_scope=True), Options(function_scope=True, thin=True)
    findings = [Query(workspace, (chosen.criterion,), options).walk() for options in choices]
    full = findings[0]
    linked = full.linked
    file, position = linked.unit_of(linked.sites([chosen.criterion])[0][0])
    own = linked.functions_of(file.document.path, position)
    whole = sum(size_of(linked, index) for index in own)
    wide, narrow, thin = (
        sum(size_of(linked, index, finding.nodes.get(index, set())) for index in own) / whole
        for finding in findings
    )
    sizes = [size_of(linked, index, nodes) for index, nodes in full.nodes.items()]
    functions = sum(map(bool, sizes))
    return _Kept(sum(sizes) / everything, wide, narrow, thin, functions, project, chosen)


def size_of(linked: Linked, function: int, nodes: set[int] | None = None) -> int:
    """In pieces of text that can be lit, so that comments, braces and blanks do not count."""
    tokens = linked.program.bodies[function].function.tokens
    spans: set[Span] = set()
    for offsets in tokens if nodes is None else map(tokens.__getitem__, nodes):
        spans.update(zip(offsets[0::2], offsets[1::2], strict=True))
    return len(spans)


def _describe(kept: _Kept) -> list[object]:
    place = kept.sample.argument.removeprefix(f"{kept.project.root}/")
    function = kept.sample.function
    return [
        kept.project.title,
        f"`{place}`",
        f"`{function}`",
        kept.functions,
        f"{kept.of_program:.1%}",
    ]
