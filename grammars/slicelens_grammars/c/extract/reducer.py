"""Reduces a workspace's C files: prunes each, then drops the definitions that nothing names."""

from collections.abc import Callable, Iterator
from functools import cached_property

from slicelens.ir.language import Host
from slicelens.ir.reduction import Marks
from slicelens_grammars.c.extract.bodies import Bodies
from slicelens_grammars.c.extract.files import FileDefinitions, mentioning_exports
from slicelens_grammars.c.extract.libraries import exports_for_libraries
from slicelens_grammars.c.frontend import CFrontend
from slicelens_grammars.pruning.definitions import Definition, final_edits, find_survivors
from slicelens_grammars.pruning.edits import apply_edits


class CReducer:
    def __init__(self, host: Host, frontend_of: Callable[[str], CFrontend]) -> None:
        self._host = host
        self._frontend_of = frontend_of
        self._workspace = frozenset(host.files())
        self._bodies: dict[str, Bodies] = {}
        self._files: dict[str, FileDefinitions] = {}
        self._marks: dict[str, Marks] = {}

    def read(self, path: str, marks: Marks) -> None:
        self._bodies[path] = Bodies(self._frontend_of(path), path, self._text(path), marks)
        self._marks[path] = marks

    def prune(self, path: str) -> None:
        bodies = self._bodies[path]
        if not bodies.translation.refusal:
            self._files[path] = FileDefinitions(bodies, self._workspace, self._marks[path])

    def assemble(self) -> Iterator[tuple[str, bytes]]:
        files = self._files
        definitions = [each for file in files.values() for each in file.definitions]
        survivors = find_survivors([self._outside_code, *definitions])
        kept_whole: set[str] = set()
        for path, file in files.items():
            may_run = [each for each in file.indivisible if each.named in survivors]
            for span in {each.span for each in may_run}:
                self._marks[path].keep(*span)
            kept_whole |= {each.file for each in may_run} - {path}
        for path in kept_whole & files.keys():
            self._marks[path].keep(0, len(self._text(path)))
        for path in self._bodies:
            is_pruned = path in files and path not in kept_whole
            edits = final_edits(files[path].definitions, survivors) if is_pruned else []
            yield path, apply_edits(self._text(path), edits)

    @cached_property
    def _outside_code(self) -> Definition:
        """Stands for the skipped files and the libraries, which the extract is linked with."""
        path, marks = next(iter(self._marks.items()))
        names = {name.encode().decode("latin-1") for name in marks.named_outside}
        translations = [self._bodies[path].translation for path in self._files]
        names |= exports_for_libraries(translations, self._frontend_of(path).is_standard)
        return mentioning_exports(names)

    def _text(self, path: str) -> bytes:
        return self._host.read(path) or b""
