"""Repeats the experiments of the papers behind the engine. docs/engine.md has the figures."""

import random
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

from benchmarks.corpus import Project
from benchmarks.measuring import print_table
from benchmarks.sampling import sample
from benchmarks.tuples import tuple_program
from slicelens import Options, Workspace
from slicelens.ir import ops
from slicelens.ir.function import Function
from slicelens.slicing.program import Program, Site
from slicelens.slicing.slicer import Slicer

PROJECTS = ("byacc", "flex", "cjson", "commons-lang")
_IN_FUNCTIONS = 200
_IN_PROGRAMS = 6

_AL_EXAMPLE = """
void add(int *a, int *b) { *a = *a + *b; }
void inc(int *z) { int one = 1; add(z, &one);
  (void)*z; }
void step(int *x, int *y) { add(x, y); inc(y); }
int main(void) { int sum = 0, i = 1; while (i < 11) step(&sum, &i); }
"""


class _Subject:
    def __init__(self, project: Project) -> None:
        workspace = project.workspace()
        criteria = [each.criterion for each in sample(workspace, _IN_FUNCTIONS, least_lines=8)]
        linked = workspace.link(criteria)
        self.title = project.title
        self.program = linked.program
        self.criteria = [linked.sites([criterion]) for criterion in criteria]

    def function_of(self, sites: list[Site]) -> Function:
        return self.program.bodies[sites[0][0]].function

    def measure(self, sites: list[Site], options: Options) -> tuple[int, float]:
        """The size in nodes with tokens, and the best time of three on graphs that are built."""
        times = []
        for _ in range(3 if options.function_scope else 1):
            started = time.process_time()
            slicer = _slice(self.program, sites, options)
            times.append(time.process_time() - started)
        bodies = self.program.bodies
        lit = (bodies[f].function.tokens[n] for f, nodes in slicer.nodes.items() for n in nodes)
        return max(1, sum(map(bool, lit))), min(times)


def run(projects: Sequence[Project]) -> None:
    subjects = [_Subject(project) for project in projects]
    header = ["program", "functions", "criteria", "reduction", "slowdown"]
    print_table("Field sensitivity", header, (row for s in subjects for row in _fields(s)))
    header = ["program", "scope", "criteria", "mean reduction", "under 5%", "largest"]
    print_table("PPDG against augmented PDG", header, (r for s in subjects[:2] for r in _jumps(s)))
    header = ["program", "criteria", "AL", "HRB", "AL, as a union", "HRB, as a union"]
    print_table("Edges walked", header, [_paper_example(), *map(_edges, subjects)])
    header = ["program", *(f"quarter {n} of the slices" for n in (1, 2, 3, 4)), "all again"]
    rows = [_healing(s.title, s.program, s.criteria) for s in map(_Subject, projects[:1])]
    print_table("Automaton runs", header, [*rows, _healing_of_tuples()])


def _slice(program: Program, sites: Sequence[Site], options: Options) -> Slicer:
    slicer = Slicer(program, options, use_core=False)
    slicer.add(sites)
    return slicer


def _has_loop(function: Function) -> bool:
    placed = set()
    for node, op in enumerate(function.ops):
        if op == ops.LABEL:
            placed.add(function.numbers[node])
        elif op in (ops.GOTO, ops.JUMP, ops.BRANCH):
            labels = [function.numbers[node]] if op == ops.GOTO else function.labels[node]
            if placed.intersection(labels):
                return True
    return False


def _fields(subject: _Subject) -> Iterator[list[object]]:
    ours = Options(function_scope=True)
    for loops in (False, True):
        chosen = [c for c in subject.criteria if _has_loop(subject.function_of(c)) == loops]
        pairs = [
            (subject.measure(sites, ours), subject.measure(sites, ours._replace(fields=False)))
            for sites in chosen
        ]
        reduction = mean(1 - new[0] / old[0] for new, old in pairs)
        slowdown = sum(new[1] for new, _ in pairs) / sum(old[1] for _, old in pairs)
        kind = "with loops" if loops else "without loops"
        yield [subject.title, kind, len(pairs), f"{reduction:.1%}", f"{slowdown:.2f}"]


def _jumps(subject: _Subject) -> Iterator[list[object]]:
    """As in the paper, every criterion is in a function with a switch."""
    chosen = [
        sites
        for sites in subject.criteria
        for function in (subject.function_of(sites),)
        if any(
            op == ops.BRANCH and len(to) > 2
            for op, to in zip(function.ops, function.labels, strict=True)
        )
    ]
    for scope, criteria in (("function", chosen), ("workspace", chosen[:_IN_PROGRAMS])):
        ours = Options(function_scope=scope == "function")
        gains = [
            1 - subject.measure(c, ours)[0] / subject.measure(c, ours._replace(jumps="apdg"))[0]
            for c in criteria
        ]
        small = mean(gain < 0.05 for gain in gains)
        shares = (f"{share:.1%}" for share in (mean(gains), small, max(gains)))
        yield [subject.title, scope, len(gains), *shares]


def _edges(subject: _Subject) -> list[object]:
    return _count_edges(subject.title, subject.program, subject.criteria[:_IN_PROGRAMS])


def _count_edges(title: str, program: Program, criteria: list[list[Site]]) -> list[object]:
    singly, unions = [], []
    for options in (Options(), Options(traversal="hrb")):
        singly.append(sum(_slice(program, c, options).edges_of_whole_slice for c in criteria))
        union = Slicer(program, options, use_core=False)
        for sites in criteria:
            union.add(sites)
        unions.append(union.edges_of_whole_slice)
    return [title, len(criteria), *(f"{count:,}" for count in (*singly, *unions))]


def _paper_example() -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.c").write_text(_AL_EXAMPLE)
        workspace = Workspace(folder)
        criteria = [workspace.criterion("main.c:4:*z")]
        linked = workspace.link(criteria)
    return _count_edges("the paper's example", linked.program, [linked.sites(criteria)])


def _healing(title: str, program: Program, criteria: list[list[Site]]) -> list[object]:
    counts, before = [], 0
    size = -(-len(criteria) // 4)
    for batch in (*(criteria[n * size : (n + 1) * size] for n in range(4)), criteria):
        for sites in batch:
            _slice(program, sites, Options(function_scope=True))
        runs = sum(body.automaton_runs for body in program.bodies)
        counts.append(runs - before)
        before = runs
    return [title, *counts]


def _healing_of_tuples() -> list[object]:
    """The corpus has no recursive value types, and so no increasing loop."""
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(40):
            Path(folder, f"T{seed}.java").write_text(f"package p{seed}; {tuple_program(seed)}")
        workspace = Workspace(folder)
        program = workspace.linker(workspace.languages()[0]).link().program
    writes = [
        [(index, node)]
        for index, body in enumerate(program.bodies)
        for node, op in enumerate(body.function.ops)
        if op == ops.WRITE
    ]
    random.Random(1).shuffle(writes)
    return _healing("40 generated functions", program, writes[:_IN_FUNCTIONS])
