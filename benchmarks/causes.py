"""Ranks the regions, calls and assumptions by how much of the sampled slices comes in through them.

Each function of a slice is put down to the step by which the walk first got into it. That makes a
tree, and a step is charged with all that hangs below it. The charge is an upper bound on what
mending the step would gain, since the same code may have another way in.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from benchmarks.corpus import Project
from benchmarks.measuring import print_table
from benchmarks.precision import size_of
from benchmarks.sampling import sample
from slicelens import Options
from slicelens.indexing.linked_program import Linked
from slicelens.memory.linkage import Linkage
from slicelens.memory.points_to import UNKNOWN
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.one_call import OneCallTraversal
from slicelens.slicing.program import Site, by_function
from slicelens.slicing.tags import Tag
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import Walk

PROJECTS = ("cjson", "lua", "byacc", "flex", "commons-lang", "curl", "jackson", "guava")
_CRITERIA = 11
_ROWS = 5
_MANY_CALLEES = 3


class Step(NamedTuple):
    parent: int
    cause: str
    """Empty for an ordinary call, which nobody could mend."""


def run(projects: Sequence[Project]) -> None:
    header = ["program", "slice", "cause", "share of the sampled slices"]
    print_table("What makes slices large", header, (r for each in projects for r in _rows(each)))


def _rows(project: Project) -> Iterator[list[object]]:
    workspace = project.workspace()
    samples = sample(workspace, _CRITERIA)
    linked = workspace.link([samples[0].criterion])
    for kind in ("thin", "value"):
        charges: Counter[str] = Counter()
        total = sum(charge(linked, linked.sites([s.criterion]), kind, charges) for s in samples)
        for cause, size in charges.most_common(_ROWS):
            yield [project.title, kind, cause, f"{size / total:.0%}"]


def charge(linked: Linked, sites: list[Site], kind: str, charges: Counter[str]) -> int:
    """Add one slice's charges. Returns its size."""
    steps, nodes = entry_steps(linked, sites, kind)
    total = 0
    for function, found in nodes.items():
        size, causes = size_of(linked, function, found), set()
        total += size
        while function in steps and steps[function].parent >= 0:
            function, cause = steps[function]
            causes.add(cause)
        charges.update(dict.fromkeys(causes - {""}, size))
    return total


def entry_steps(
    linked: Linked, sites: list[Site], kind: str
) -> tuple[dict[int, Step], dict[int, set[int]]]:
    program = linked.program
    function, nodes = next(iter(by_function(sites).items()))
    if kind == "value":
        summaries = program.value_summaries(Options(), never_cancelled)
        one_call = OneCallTraversal(program, summaries, function, nodes)
        traversals = [one_call, *([one_call.plain] if one_call.plain else [])]
    else:
        traversals = [Traversal(program.summaries(Options(thin=kind == "thin"), never_cancelled))]
    steps = {function: Step(-1, "")}

    def run_and_watch(tag: Tag, walk: Walk) -> None:
        walk.run()
        steps.setdefault(walk.linked.index, Step(-1, ""))
        for other, cause in _next_steps(linked, tag, walk, kind != "value"):
            if other not in steps:
                steps[other] = Step(walk.linked.index, cause)

    for traversal in traversals:
        traversal.runner = run_and_watch
    traversals[0].add([(function, node) for node in nodes])
    return steps, traversals[0].nodes()


def _next_steps(linked: Linked, tag: Tag, walk: Walk, searches: bool) -> Iterator[tuple[int, str]]:
    linkage, function = linked.program.linkage, walk.linked.index
    calls = linkage.calls
    for site in dict.fromkeys(site for site, _ in walk.crossings):
        cause = _describe(walk, site)
        yield from ((target, cause) for target in site.group.targets)
        if site.group.callbacks:
            yield from (
                (target, f"callbacks of {cause}") for target in site.group.callbacks.targets
            )
    bits = walk.shared_bits
    if tag == Tag.TOP and (walk.exits or walk.exit_bits):
        name = walk.linked.body.function.name
        for group in calls.groups_of[function]:
            many = len(group.sites) > _MANY_CALLEES
            yield from ((f, f"the callers of `{name}`" if many else "") for f, _ in group.sites)
            for unknown in group.called_back_by:
                yield from ((f, "unseen code that may call back") for f, _ in unknown.sites)
        if function in calls.roots or function in calls.also_outside:
            bits |= walk.exit_bits & linkage.lasting.read_by(function)
    for other, stores in enumerate(linkage.effects.stores if bits and searches else ()):
        if hit := stores & bits:
            yield other, _describe_region(linkage, hit.bit_length() - 1)


@lru_cache(maxsize=10_000)
def _describe_region(linkage: Linkage, position: int) -> str:
    return f"the stores to {linkage.regions.describe(position)}"


def _describe(walk: Walk, site: CallSite) -> str:
    name = walk.graph.calls[site.node].name
    if site.group.unseen == UNKNOWN:
        return f"the unseen `{name}`"
    if len(site.group.targets) > _MANY_CALLEES:
        return f"the {len(site.group.targets)} callees of `{name}`"
    return "calls within a large recursion" if site.group.coarse else ""
