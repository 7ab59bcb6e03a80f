"""How much a backward slice keeps, for sampled criteria in functions of 20 lines and more."""

import sys
from collections.abc import Sequence
from contextlib import closing
from statistics import median

from benchmarks.corpus import Project
from benchmarks.measuring import print_table
from benchmarks.sampling import Sample, sample
from slicelens import Options, Workspace
from slicelens.indexing.linked_program import Linked
from slicelens.ir.details import Span
from slicelens.queries.query import Query

PROJECTS = (
    "cjson",
    "lua",
    "byacc",
    "flex",
    "commons-lang",
    "java.util",
    "curl",
    "jackson",
    "guava",
    "git",
)
_CRITERIA = 50
_CRITERIA_IN_WORKSPACE = 21
_CRITERIA_IN_LARGE_WORKSPACE = 5
_LARGE = 6_000
"""Functions. Each slice of such a program takes many seconds."""
_NEARLY_ALL = 0.8


def run(projects: Sequence[Project]) -> None:
    of_program = []
    of_function = []
    for project in projects:
        with closing(project.workspace()) as workspace:
            samples = sample(workspace, _CRITERIA)
            of_function.append([project.title, *_of_function(workspace, samples)])
            of_program.append([project.title, *_of_program(workspace, samples)])
            print(*of_function[-1], *of_program[-1][1:], file=sys.stderr)
    header = ["program", "`value`", "and `reach`", "all grades", "thin", "`value` over 80%"]
    print_table("Median share of the function, in function scope", header, of_function)
    header = ["program", "criteria", "calls resolved", "`value`", "thin", "all grades"]
    print_table("Median share of the program, in workspace scope", header, of_program)


def _of_function(workspace: Workspace, samples: Sequence[Sample]) -> list[str]:
    shares = []
    for chosen in samples:
        full, thin = (
            Query(workspace, (chosen.criterion,), Options(function_scope=True, thin=thin)).walk()
            for thin in (False, True)
        )
        linked = full.linked
        own = linked.program.unit_of(linked.sites([chosen.criterion])[0][0])
        whole = sum(size_of(linked, index) for index in own)
        shares.append(
            [
                sum(size_of(linked, index, nodes.get(index, set())) for index in own) / whole
                for nodes in (full.value, full.reach, full.nodes, thin.nodes)
            ]
        )
    large = sum(each[0] > _NEARLY_ALL for each in shares)
    medians = [f"{median(column):.0%}" for column in zip(*shares, strict=True)]
    return [*medians, f"{large} of {len(shares)}"]


def _of_program(workspace: Workspace, samples: Sequence[Sample]) -> list[str]:
    linked = workspace.link([samples[0].criterion])
    everything = sum(size_of(linked, index) for index in range(len(linked.program.bodies)))
    shares = []
    is_large = len(linked.program.bodies) > _LARGE
    for chosen in samples[: _CRITERIA_IN_LARGE_WORKSPACE if is_large else _CRITERIA_IN_WORKSPACE]:
        full, thin = (
            Query(workspace, (chosen.criterion,), Options(thin=thin)).walk()
            for thin in (False, True)
        )
        shares.append(
            [
                sum(size_of(linked, index, own) for index, own in nodes.items()) / everything
                for nodes in (full.value, thin.nodes, full.nodes)
            ]
        )
    resolved, calls = linked.program.call_statistics()
    medians = [median(column) for column in zip(*shares, strict=True)]
    return [str(len(shares)), *(f"{share:.1%}" for share in (resolved / calls, *medians))]


def size_of(linked: Linked, function: int, nodes: set[int] | None = None) -> int:
    """In pieces of text that can be lit, so that comments, braces and blanks do not count."""
    tokens = linked.program.bodies[function].function.tokens
    spans: set[Span] = set()
    for offsets in tokens if nodes is None else map(tokens.__getitem__, nodes):
        spans.update(zip(offsets[0::2], offsets[1::2], strict=True))
    return len(spans)
