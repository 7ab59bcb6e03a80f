"""Turns the top level of a file into the `Definition`s that pruning keeps or removes.

Types and macros always stay, and so does whatever a header merely declares.
"""

from bisect import bisect_right
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from slicelens.ir.details import Span
from slicelens.ir.reduction import Marks
from slicelens_grammars.c.aliases import aliases
from slicelens_grammars.c.extract.bodies import Bodies
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.externals import External
from slicelens_grammars.c.unseen_uses import unseen_uses
from slicelens_grammars.pruning.definitions import Definition
from slicelens_grammars.pruning.edits import Edit

_TYPE_QUERIES = keywords.SIZEOF | {
    word for word, group in keywords.SPECIFIERS.items() if group == keywords.TYPEOF
}
_IMPLIED_INCLUDE = (0, 0)


class Indivisible(NamedTuple):
    """A definition that cannot be pruned, such as one that a macro makes. Once kept text names it,
    all of it may run, so the slice must be extended to cover `span`."""

    named: Definition
    span: Span
    file: str
    """The file that its text is in."""


def mentioning_exports(names: Iterable[str]) -> Definition:
    """Stands for code outside the workspace, which keeps the external names that it uses."""
    return Definition(0, 0, (), True, mentions={f":{name}" for name in names})


class FileDefinitions:
    def __init__(self, bodies: Bodies, workspace: Container[str], marks: Marks) -> None:
        """`workspace` holds the files that are reduced in their own right, even when included."""
        stream, externals = bodies.translation.stream, bodies.translation.externals
        self._stream = stream
        self._bodies = bodies
        self._marks = marks
        self._path = stream.source.path
        self._is_header = not self._path.endswith(".c")
        self._visible_files = {
            "",
            *(run.source.path for run in stream.runs if run.source.path.endswith(".c")),
        }
        self._statics = {
            declared.name
            for external in externals
            if external.specifiers.storage == "static" and not self._is_header
            for declared in external.declared
        }
        self.definitions: list[Definition] = []
        self.indivisible: list[Indivisible] = []

        self._always_kept = Definition(0, 0, (), True)
        self._always_kept.mentions |= bodies.file_text.inactive_words(0, len(stream.source.text))
        self.definitions.append(self._always_kept)
        position = 0
        for external in externals:
            self._always_kept.mentions.update(stream.texts[position : external.first])
            position = external.end
        self._always_kept.mentions.update(stream.texts[position:])
        for alias in aliases(bodies.translation):
            self._always_kept.mentions.update((alias.name, alias.target_name))
        for use in unseen_uses(bodies.translation):
            self._always_kept.mentions.update(use.words)
            # A declaration that holds such a call may define more than it seems to.
            around = externals[: bisect_right(externals, use.first, key=lambda e: e.first)][-1:]
            self._always_kept.mentions.update(
                each.name for e in around if use.first < e.end for each in e.declared
            )
        for external in externals:
            run = stream.run_of(external.first)
            # A template reads differently in each file that includes it, so each has its own unit.
            if run.include is None or (
                run.include != _IMPLIED_INCLUDE
                and (run.source.path not in workspace or bodies.unit_of(external))
            ):
                self._external(external)
        for definition in self.definitions:
            definition.mentions = self._keys_for(definition.mentions)

    def _keys_for(self, words: Iterable[str]) -> set[str]:
        """The keys that a mention of these words can match: `:name` for an external name,
        `path:name` for a static of that `.c` file, and `*:name` for any static, which only a header
        may mean."""
        files = {"", "*"} if self._is_header else self._visible_files
        return {f"{file}:{word}" for word in words for file in files}

    def _names(self, word: str) -> list[str]:
        return [f"{self._path}:{word}", f"*:{word}"] if word in self._statics else [f":{word}"]

    def _external(self, external: External) -> None:
        stream, storage = self._stream, external.specifiers.storage
        first, end = external.first, external.end
        header = stream.texts[first : external.body or end]
        included = stream.run_of(first).include is not None
        in_header = self._is_header or included
        only_declares = not external.defines and storage != "static"
        if storage == "typedef" or not external.declared or (only_declares and in_header):
            if not _TYPE_QUERIES.isdisjoint(header):
                self._always_kept.mentions.update(header)
            return
        start, stop = stream.span(first)[0], stream.span(end - 1)[1]
        own = [declared.name for declared in external.declared]
        lit = self._marks.is_lit(start, stop)
        names = [name for word in own for name in self._names(word)]
        limit = stream.span(first - 1)[1] if first else 0
        start = self._bodies.file_text.with_empty_macros_before(start, min(limit, start))
        definition = Definition(
            start, stop, names, external.body is not None and (lit or own == ["main"])
        )
        if not _TYPE_QUERIES.isdisjoint(header):
            definition.mentions.update(header)
        if definition.needed:
            definition.mentions.update(own)  # For its prototype.

        parts = [definition]
        shared = included or self._is_inside_macro_call(first) or self._is_inside_macro_call(end)
        if shared:
            divisible = False
        elif external.body is not None:
            divisible = self._bodies.function(external, definition)
        else:
            parts += self._declarators(external, definition)
            divisible = len(parts) > len(own)
        if not divisible:
            parts = [self._verbatim(external, definition, shared)]
        definition.removal = self._bodies.file_text.around_directives(
            Edit(start, stop, item=True), ()
        )
        self.definitions += parts
        # A file that is included in the middle of a definition does not parse alone: keep it whole.
        low, high = (bisect_right(stream.starts, token) for token in (first, end - 1))
        files = {run.source.path for run in stream.runs[low:high] if run.include is not None}
        self.indivisible += [Indivisible(definition, (0, 0), file) for file in sorted(files)]

    def _declarators(self, external: External, declaration: Definition) -> Iterator[Definition]:
        stream = self._stream
        declares_type = "{" in stream.texts[external.first : external.specifiers.end]
        alone = len(external.declared) == 1
        for declared in external.declared:
            if not alone and (
                self._is_inside_macro_call(declared.first)
                or self._is_inside_macro_call(declared.end)
            ):
                return
            span = stream.span(declared.first)[0], stream.span(declared.end - 1)[1]
            needed = self._marks.is_lit(*span) or (
                declares_type and declared is external.declared[0]
            )
            variable = Definition(
                *span, self._names(declared.name), needed, declaration, listed=True
            )
            declaration.needed |= needed
            if declared.defines and not self._bodies.variable(external, declared, variable):
                return
            yield variable

    def _verbatim(self, external: External, definition: Definition, shared: bool) -> Definition:
        """If its macro call is `shared` with other definitions, it cannot even be removed."""
        definition.edits.clear()
        definition.mentions.update(self._bodies.translation.words(external))
        definition.mentions -= {declared.name for declared in external.declared}
        lit = self._marks.is_lit(definition.start, definition.end)
        when_named = Definition(0, 0, definition.names, lit, removal=[])
        self.definitions.append(when_named)
        file = self._stream.run_of(external.first).source.path
        self.indivisible.append(Indivisible(when_named, (definition.start, definition.end), file))
        definition.needed |= shared or lit
        return definition

    def _is_inside_macro_call(self, token: int) -> bool:
        """Whether the token and the one before it come from the same macro call or `#include`."""
        stream = self._stream
        return 0 < token < len(stream.texts) and stream.span(token - 1) == stream.span(token)
