"""Removes the code that a program's `main` cannot reach.

The slicer takes such code for part of a library, which anybody may call at any time. Nearly every
store then matters, and a slice that keeps everything is no test.
"""

from collections import defaultdict
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from slicelens.files.languages import installed_languages
from slicelens.indexing.linked_program import Linked, types_of
from slicelens.ir import ops
from slicelens.ir.details import DIRECT
from slicelens.ir.reduction import Marks
from slicelens.workspace import Workspace
from soundness.runners import Runner
from soundness.subject import Subject


def without_dead_code(subject: Subject, runner: Runner) -> Subject:
    """The result must print what the subject does, which tests the call graph along the way."""
    language = installed_languages()[subject.language]
    assert language.reducer is not None
    with TemporaryDirectory(prefix="real-") as folder, closing(Workspace(folder)) as workspace:
        subject.write(Path(folder))
        marks = _mark_reachable(workspace.linker(language).link())
        lowering = workspace.lowering(next(iter(marks)))
        reducer = language.reducer(lowering, lambda path: lowering.frontend)
        for path in marks:
            reducer.read(path, marks[path])
        for path in marks:
            reducer.prune(path)
        texts = {
            Path(path).relative_to(workspace.root).as_posix(): text.decode()
            for path, text in reducer.assemble()
        }
    shaken = replace(subject, files={**subject.files, **texts})
    if runner.run(shaken) != runner.run(subject):
        raise RuntimeError(f"{subject.name} behaves differently without its unreachable code")
    return shaken


def _mark_reachable(linked: Linked) -> dict[str, Marks]:
    reachable = _reachable(linked)
    called = {linked.program.bodies[index].function.symbol for index in reachable}
    marks = {path: Marks(len(file.document.data), called) for path, file in linked.files.items()}
    for path, file in linked.files.items():
        for position, unit in enumerate(file.record.outline.units):
            indices = linked.functions_of(path, position)
            for index in indices:
                function = linked.program.bodies[index].function
                marks[path].add_function(index, unit.start, function)
                if not reachable.isdisjoint(indices):
                    marks[path].light(index, range(len(function.ops)))
    return marks


def _reachable(linked: Linked) -> set[int]:
    """Rapid type analysis: dispatch reaches a method only once its class has an instance."""
    functions = [body.function for body in linked.program.bodies]
    calls = linked.program.linkage.calls
    types = {each.name: each for each in types_of(linked.files.values())}
    definers: dict[str, set[int]] = defaultdict(set)
    for index, function in enumerate(functions):
        for name in (function.symbol, *function.defines):
            definers[name].add(index)

    def methods(name: str) -> set[int]:
        if name not in types:
            return set()
        type_ = types[name]
        symbols = [type_.function, *(symbol for _, symbol in type_.methods)]
        own = [definers[symbol] for symbol in symbols]
        return set().union(*own, *map(methods, type_.supertypes))

    found: set[int] = set()
    named, dispatched, alive = set(calls.mains), set[int](), set[int]()
    while new := (named | (dispatched & alive)) - found:
        found |= new
        for index in new:
            for group in calls.callees[index]:
                dispatched.update(group.targets, group.callbacks.targets if group.callbacks else ())
            function = functions[index]
            for node, op in enumerate(function.ops):
                if op == ops.ADDRESS:
                    named |= definers[function.places[node].name]
                elif op == ops.CALL and function.calls[node].kind == DIRECT:
                    named |= definers[function.calls[node].name]
                elif op == ops.ALLOCATE:
                    alive |= methods(function.names[node])
    return found
