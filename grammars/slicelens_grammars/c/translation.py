"""A translation unit: one file, preprocessed, with its top-level declarations read."""

import hashlib
import os
from bisect import bisect_left, bisect_right
from collections import ChainMap
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property, partial
from itertools import accumulate, pairwise
from typing import Final

from slicelens.ir.details import Tokens
from slicelens.ir.function import PRIVATE, Function
from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering.context import Attempt, Context, Tools
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.preprocessor.choices import is_marker
from slicelens_grammars.c.preprocessor.stream import Stream
from slicelens_grammars.c.syntax import alternatives
from slicelens_grammars.c.syntax.brackets import MalformedError, closer_of
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.cplusplus import CPLUSPLUS_INCLUDE, find_cplusplus
from slicelens_grammars.c.syntax.externals import External
from slicelens_grammars.c.syntax.file_scope import FileScope
from slicelens_grammars.c.syntax.keywords import KEYWORDS
from slicelens_grammars.c.syntax.skeleton import Skeleton
from slicelens_grammars.c.syntax.snapshots import Snapshots
from slicelens_grammars.c.tokens import expand_unparsed, is_word, readable
from slicelens_grammars.c.types import Type

_MAX_CONSTANTS: Final = 20_000
_CONSTANTS: Final[dict[tuple[object, ...], int | None]] = {}


class TranslationUnit:
    """The tokens of a *main file* and of all that it includes, and their file scope.

    For `#include "a.h"` followed by `int f(void) { ... }`, `externals` holds the declarations of
    a.h and then `f`, and `scopes` binds their names. Bodies are parsed only when they are lowered.

    `previous` is the same file before an edit. Its file scope is reused if only one body changed.
    """

    def __init__(
        self,
        stream: Stream,
        outer: "ChainMap[str, Entity]",
        tools: Tools,
        file_name: Callable[[str], str],
        snapshots: Snapshots,
        previous: "TranslationUnit | None" = None,
    ) -> None:
        self.stream = stream
        self.scopes: Scopes[Entity] = Scopes()
        self.damaged: list[tuple[int, int]] = []
        """The token ranges of the top-level declarations that do not parse."""
        self.macro_calls_alone: dict[int, int] = {}
        """The end of each unexpanded macro call between the declarations, by its first token."""
        self._well_formed = True
        self._declarations = ""
        externals = None if previous is None else previous._with_one_body_changed(stream)
        if previous is not None and externals is not None:
            self.scopes, self._declarations = previous.scopes, previous._declarations
            self.macro_calls_alone = previous._macro_calls_among(externals)
        else:
            self.scopes.current = outer.new_child()
            evaluator = partial(_Evaluator, scopes=self.scopes, tools=tools)
            scope = FileScope(stream, self.scopes, evaluator, file_name)
            scope.read(snapshots)
            self.macro_calls_alone = scope.macro_calls
            externals, self.damaged, self._well_formed = (
                scope.externals,
                scope.damaged,
                scope.well_formed,
            )
        self.externals: list[External] = externals
        self.definitions = [external for external in externals if external.defines]

    def _with_one_body_changed(self, stream: Stream) -> list[External] | None:
        """The externals of a later stream, if it differs inside one function's body at most."""
        old, new = self.stream.texts, stream.texts
        files = [[run.source.path for run in each.runs] for each in (self.stream, stream)]
        if not self._well_formed or files[0] != files[1]:
            return None
        growth = len(new) - len(old)
        position = bisect_left(
            self.externals, True, key=lambda external: old[: external.end] != new[: external.end]
        )
        if position == len(self.externals):
            return self.externals if old == new and self.stream.starts == stream.starts else None
        changed = self.externals[position]
        body, closer = changed.body, changed.end - 1
        if (
            body is None
            or old[: body + 1] != new[: body + 1]
            or old[closer:] != new[closer + growth :]
        ):
            return None
        moved = [start + growth * (start > closer) for start in self.stream.starts]
        outside = [
            (a, b) for a, b in zip(moved, stream.starts, strict=True) if not body < a <= closer
        ]
        try:
            if closer_of(new, body) != closer + growth or any(a != b for a, b in outside):
                return None
        except MalformedError:
            return None
        after = [external.moved(growth) for external in self.externals[position + 1 :]]
        return [*self.externals[:position], changed._replace(end=changed.end + growth), *after]

    def _macro_calls_among(self, externals: list[External]) -> dict[int, int]:
        """Where the macro calls are, once an edit of one body has given these externals."""
        for old, new in zip(self.externals, externals, strict=True):
            if growth := new.end - old.end:
                return {
                    first + growth * (first >= old.end): end + growth * (first >= old.end)
                    for first, end in self.macro_calls_alone.items()
                }
        return self.macro_calls_alone

    def is_in_main_file(self, external: External) -> bool:
        """Whether it begins or ends in the main file, as opposed to an included one."""
        ends = external.first, external.end - 1
        return any(self.stream.run_of(at).include is None for at in ends)

    def malformed_in_main_file(self) -> list[tuple[int, int]]:
        return [each for each in self.damaged if self.stream.run_of(each[0]).include is None]

    def file_of(self, external: External) -> str:
        return self.stream.run_of(external.end - 1).source.path

    def texts(self, external: External) -> list[str]:
        return self.stream.texts[external.first : external.end]

    def code(self, external: External, origin: int) -> Code:
        """A definition's tokens, placed relative to `origin` in the main file."""
        stream, first, end = self.stream, external.first, external.end
        sites, extents = stream.positions(first, end, origin)
        code = Code(
            self.texts(external),
            sites,
            extents,
            lambda index: stream.indentation(first + index) if first + index < end else None,
        )
        if not stream.has_choices:
            return code
        if external.body is None:
            return self._with_initialiser_choices(external, code, origin)
        return self._with_body_choices(external, external.body, code, origin)

    def _with_body_choices(self, external: External, body: int, code: Code, origin: int) -> Code:
        stream, opener, closer = self.stream, body - external.first, code.end - 1
        header = stream.choices_between(external.first, body, origin)
        inside = stream.choices_between(body, external.end - 1, origin)
        if not header and not inside:
            return code
        flat = list(zip(code.texts, code.sites, code.extents, strict=True))
        shown = {*code.sites[:opener], *(site for text, site, _ in header if is_marker(text))}
        # The markers of a conditional have no site, unlike those of a macro.
        written = any(is_marker(text) and not site for text, site, _ in header)
        left_out = [token for token in header if written and token[1] not in shown]
        parameters = {
            text
            for text, _, _ in left_out
            if is_word(text) and text not in KEYWORDS and self.scopes.lookup(text) is None
        }.difference(code.texts[:opener])
        tokens = inside or flat[opener + 1 : closer]
        if any(token[0] in parameters for token in tokens):
            # The body uses a parameter that only another branch's header has.
            tokens = alternatives.unparsed([*flat[1:opener], *tokens])
        elif inside:
            tokens = alternatives.body_with_all_readings(inside)
        code = Code.of([*flat[: opener + 1], *tokens, flat[closer]])
        code.indentation = partial(self._indentation, code.sites, origin)
        code.left_out = tuple(at for _, site, _ in left_out for at in site)
        return code

    def _indentation(self, sites: list[Tokens], origin: int, index: int) -> int | None:
        site = sites[index]
        if not site or (index and sites[index - 1] and min(sites[index - 1]) == min(site)):
            return None
        return self.stream.source.indentation(min(site) + origin)

    def _with_initialiser_choices(self, external: External, code: Code, origin: int) -> Code:
        """The readings of one initialiser follow the declaration. Where there are too many, or
        several declarators, each initialiser is unparsed text with the words of all."""
        equals = next((d.declarator.end for d in external.declared if d.declarator.end < d.end), 0)
        inside = equals and self.stream.choices_between(equals, external.end - 1, origin)
        if not inside:
            return code
        tokens = list(zip(code.texts, code.sites, code.extents, strict=True))[: code.end]
        readings = [[alternatives.unparsed(inside)[0]]]
        if len(external.declared) == 1:
            with suppress(MalformedError, RecursionError):
                readings = alternatives.readings(inside)
        ranges = []
        for reading in readings:
            ranges.append((len(tokens), len(tokens) + len(reading)))
            tokens += [*reading, tokens[code.end - 1]]
        code = Code.of(tokens)
        code.readings = ranges
        return code

    def words(self, external: External) -> list[str]:
        """A definition's tokens, followed by those of all its alternatives if it has any."""
        inside = self.stream.words_between(external.first, external.end - 1)
        return expand_unparsed(self.texts(external) + inside)

    def free_names(self, external: External) -> set[str]:
        """The names in a definition that it does not declare itself. Tags begin with `tag `."""
        code = Code.unplaced(self.texts(external))
        scopes = _RecordingScopes()
        scopes.current = self.scopes.current.new_child()
        opener = external.declared[0].declarator.parameters
        if external.body is not None and opener is not None:
            skeleton = Skeleton(code, scopes)
            with suppress(MalformedError, RecursionError):
                for parameter in skeleton.parser.parameters(opener - external.first):
                    if parameter.name is not None:
                        scopes.bind(code.texts[parameter.name], Entity(names.VARIABLE, types.INT))
                skeleton.block(external.body - external.first)
        words = {
            f"tag {word}" if before in ("struct", "union", "enum") else word
            for before, word in pairwise(["", *code.texts])
            if before not in (".", "->") and is_word(word) and word not in KEYWORDS
        }
        return words - scopes.declared - code.labels.keys()

    @cached_property
    def by_name(self) -> dict[str, list[External]]:
        """The main file's definitions, by the first name that each declares."""
        found: dict[str, list[External]] = {}
        for external in filter(self.is_in_main_file, self.definitions):
            found.setdefault(external.declared[0].name, []).append(external)
        return found

    @cached_property
    def refusal(self) -> str:
        """Why a header is taken for C++, or "". What it includes counts only if it has definitions,
        which may pass their variables to a function that takes references."""
        stream = self.stream
        if not stream.source.path.endswith((".h", ".H")):
            return ""
        refusal = "this header is C++, which is not analysed"
        for start, end in stream.directives:
            include = CPLUSPLUS_INCLUDE.match(stream.source.text, start, end)
            if include and not any(first < end and start < last for first, last in stream.inactive):
                return f"{refusal}: it includes {readable(include[1])}"
        runs = [run for run in stream.runs if run.include is None or self.by_name]
        texts = [text for run in runs for text in run.expansion.texts]
        at = find_cplusplus(texts)
        if at is None:
            return ""
        ends = accumulate(len(run.expansion.texts) for run in runs)
        file = os.path.basename(runs[bisect_right(list(ends), at)].source.path)
        evidence = readable(" ".join(texts[max(at - 1, 0) : at + 3]))
        return f"{refusal}: {file} has `{evidence}`"

    @cached_property
    def environment(self) -> str:
        """A digest of all the macros and declarations, without bodies and initialisers. It is part
        of each unit's digest, so a change to it lowers every unit again."""
        self._declarations = self._declarations or self._digest_declarations()
        return digest((self._declarations, *self.stream.definitions))

    def _digest_declarations(self) -> str:
        texts = self.stream.texts
        words = [text for first, end in self.damaged for text in texts[first:end]]
        for external in self.externals:
            at = external.first
            for declared in external.declared:
                entity = self.scopes.lookup(declared.name)
                words.append(entity.place.name if entity and entity.place else "")
                words += texts[at : declared.declarator.end + 1]
                at = max(declared.end, declared.declarator.end)
            words += texts[at : external.body or external.end]
        return digest(words)


def digest(words: Iterable[str]) -> str:
    data = "\0".join(words).encode("utf-8", "surrogatepass")
    return hashlib.blake2b(data, digest_size=16).hexdigest()


class _Evaluator:
    """Evaluates the expressions in declarations at the top level, by lowering them."""

    def __init__(self, texts: list[str], scopes: Scopes[Entity], tools: Tools) -> None:
        self._texts = texts
        self._scopes = scopes
        self._tools = tools

    def _context(self, first: int, end: int) -> Context:
        code = Code.unplaced(self._texts[first:end])
        function = Function("", "", PRIVATE, (0, 0))
        context = Context(self._tools, code, self._scopes, Attempt("", set()), function)
        context.in_static_initialiser = True
        return context

    def constant(self, first: int, end: int) -> int | None:
        """Each file evaluates its headers' enumerators again, so plain arithmetic is cached."""
        key: list[object] = []
        for text in self._texts[first:end]:
            entity = self._scopes.lookup(text) if is_word(text) else None
            if entity is not None and entity.kind == names.CONSTANT:
                key.append((entity.number, entity.type.name))
            elif is_word(text):
                return self._context(first, end).constant(0, end - first)
            else:
                key.append(text)
        if (frozen := tuple(key)) not in _CONSTANTS:
            if len(_CONSTANTS) >= _MAX_CONSTANTS:
                _CONSTANTS.clear()
            _CONSTANTS[frozen] = self._context(first, end).constant(0, end - first)
        return _CONSTANTS[frozen]

    def type_of(self, first: int, end: int) -> Type:
        return self._context(first, end).type_of(0, end - first) if first < end else types.UNKNOWN

    def run_time_length(self, first: int, end: int) -> int | None:
        return None


class _RecordingScopes(Scopes[Entity]):
    """Scopes that remember each name bound in them, after its scope has closed."""

    def __init__(self) -> None:
        super().__init__()
        self.declared: set[str] = set()

    def bind(self, name: str, meaning: Entity) -> None:
        if not name.startswith("tag "):
            self.declared.add(name)
        super().bind(name, meaning)
