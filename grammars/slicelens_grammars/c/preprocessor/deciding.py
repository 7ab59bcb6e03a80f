"""Tells whether the condition of a branch is true, false or unknown."""

from functools import cache
from typing import Final, NamedTuple

from slicelens_grammars.c import arithmetic
from slicelens_grammars.c.preprocessor import conditions, platform, switches
from slicelens_grammars.c.preprocessor.conditions import Unknown
from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.preprocessor.platform import Meaning
from slicelens_grammars.c.preprocessor.source import OPENERS
from slicelens_grammars.c.preprocessor.state import State
from slicelens_grammars.c.tokens import Token, is_word, readable, tokenize

_UNKNOWN: Final = Meaning(None)
_UNDEFINED: Final = Meaning(False)


class Branch(NamedTuple):
    """A branch of a conditional that may be the active one."""

    directive: int
    switches: tuple[str, ...]
    """The unknown names that its condition depends on. With none, the condition holds."""
    is_default: bool
    """Its condition holds if none of those is defined."""


class Decider:
    def __init__(self, state: State) -> None:
        self.state = state
        self.tested: list[str] = []
        """The undefined names that the conditionals around the current piece have tested."""

    def test(self, index: int, guard: str) -> Branch | None:
        """Evaluates the condition of a branch. None if it is known to be false."""
        state = self.state
        piece, state.span = state.source.pieces[index], state.source.spans[index]
        if piece.kind == "else":
            return Branch(index, (), True)
        if guard and piece.kind in OPENERS:
            macro = state.look_up(guard)
            if not macro or (None in macro.alternatives and state.look_up(switches.read(guard))):
                return Branch(index, (), True)
            if None not in macro.alternatives:
                return None
        if piece.kind.endswith("def"):
            name, negated = next(iter(piece.text.split()), ""), piece.kind.endswith("ndef")
            defined = self.is_defined(name)
            if defined is None:
                return Branch(index, (name,), negated)
            return Branch(index, (), True) if defined != negated else None
        tokens = self._replace_tests(tokenize(piece.text))
        if any(token[0] in state.macros for token in tokens):
            tokens = self._replace_tests(state.expand_directive(tokens, True))
        words = [word for text, _, _ in tokens for word in self._value_of(text)]
        for at, word in enumerate(words[:-1]):
            if words[at + 1] == "(" and is_word(word):
                words[at] = Unknown(word)  # It does not compile unless the build defines it.
        unknown = [str(word) for word in words if type(word) is Unknown]
        try:
            holds = conditions.holds(words)
            if holds is None:
                by_default = conditions.holds([str(word) for word in words])
                return Branch(index, tuple(unknown), bool(by_default))
        except (conditions.ConditionError, RecursionError):
            message = f"the condition `{readable(piece.text)[:80]}` is not understood"
            state.report(state.stream.approximations, f"{message}, and may go either way")
            return Branch(index, (f"`{piece.text[:80]}`",), False)
        return Branch(index, (), True) if holds else None

    def is_defined(self, name: str) -> bool | None:
        """None if that is unknown."""
        return self._meaning_of(name).defined

    def platform_may_define(self, name: str) -> bool:
        """Whether the platform may have defined the name by now."""
        return self._in_platform(name, None).defined is not False

    def note_included(self, header: str) -> None:
        """Lets conditions see the macros of a system header."""
        if header in platform.table().headers:
            self.state.set_macro(platform.included(header), platform.INCLUDED)
            if platform.fixes_features(header):
                self.state.set_macro(platform.FEATURES, platform.features(self._profiles()))

    def _replace_tests(self, tokens: list[Token]) -> list[Token]:
        self.state.inclusion.names.update([token[0] for token in tokens])
        return conditions.replace_tests(tokens, self.is_defined, self._answer)

    def _answer(self, test: str, operand: str) -> bool | None:
        """Of `__has_include(<a.h>)` and the like. A header that is not on the search path
        here may be in the build."""
        if test in conditions.HAS_INCLUDE:
            found = self.state.find(operand, after=test.endswith("next"), guess=False)
            if found is None or not found.path.startswith("<"):
                return None if found is None else True
            if operand[1:-1] not in platform.table().headers:
                return None
        if self.state.look_up(switches.FOREIGN):
            return None
        if test == "__has_attribute":
            operand = operand.strip("_")
        tests = platform.table().feature_tests
        return test in conditions.HAS_INCLUDE or tests.get(f"{test}({operand})")

    def _value_of(self, word: str) -> list[str]:
        """What a token of an expanded condition stands for. A name that is left is 0."""
        state = self.state
        if type(word) is Unknown:
            return [word]
        if word[-1] == "'" and len(word) > 2:
            signed = arithmetic.literal(word)[0] is not None or (
                word[0] == "'" and self.is_defined("__CHAR_UNSIGNED__") is False
            )
            character = arithmetic.character(word) if signed else None
            return [Unknown(word)] if character is None else _spelled(str(character))
        if not is_word(word):
            return [word]
        if word == "__LINE__" and not state.source.renumbers_lines:
            return [str(state.source.text.count("\n", 0, state.span[0]) + 1)]
        if word == "true" and word not in state.macros:
            # Before C23 it is 0, but whoever writes it without <stdbool.h> means C23.
            return ["1" if self._number("__STDC_VERSION__") > platform.C17 else Unknown(word)]
        macro = state.macros.get(word)
        defined, value = self._meaning_of(word)
        if value is not None:
            return _spelled(value)
        is_expanded = macro is not None and not macro.alternatives and not macro.stands_in
        return [word if defined is False or (defined and is_expanded) else Unknown(word)]

    def _meaning_of(self, name: str) -> Meaning:
        state = self.state
        if state.look_up(switches.doubted(name)):
            return _UNKNOWN
        macro = state.look_up(name)
        meanings = [] if macro is None else macro.alternatives or [macro]
        if any(each and not each.stands_in for each in meanings):
            if None not in meanings:
                return Meaning(True)
            return Meaning(self._in_platform(name, macro).defined or None)
        if conditions.is_built_in(name):
            return Meaning(True)
        if (meaning := self._in_platform(name, macro)).defined is not False:
            return meaning
        settled = state.look_up(switches.undefined(name))
        if settled is not None and not settled.alternatives:
            return _UNDEFINED
        if self._may_come_from_elsewhere(name):
            return _UNKNOWN
        self.tested.append(name)
        return _UNDEFINED

    def _in_platform(self, name: str, macro: Macro | None) -> Meaning:
        state = self.state
        if name not in platform.table().macros:
            return _UNDEFINED
        removed = state.look_up(switches.removed(name))
        if removed is not None and not removed.alternatives:
            return _UNDEFINED
        meaning = platform.meaning_of(name, state.look_up, cache(self._profiles))
        if meaning.defined is False:
            return meaning
        if removed is not None or state.look_up(switches.FOREIGN):
            return _UNKNOWN
        if meaning.value is None and macro is None and name in state.source.defined_names:
            # The table has no body for it, so the file's own fallback is the best that there is.
            return _UNKNOWN
        return meaning

    def _may_come_from_elsewhere(self, name: str) -> bool:
        """Whether a missing header or another platform may define the name."""
        state = self.state
        if switches.guards_configuration(name) or state.look_up(switches.in_template(name)):
            return True
        is_of_a_system_header = name in platform.table().macros
        if is_of_a_system_header or switches.is_of_the_platform(name):
            if state.look_up(switches.FOREIGN) and not switches.is_of_another_language(name):
                return True
            if not is_of_a_system_header:
                return switches.may_be_of_a_library(name) and state.lacks_library(state.source)
        if state.look_up(switches.UNCONFIGURED):
            return True
        is_switch = switches.is_build_switch(name)
        if (is_switch or is_of_a_system_header) and state.look_up(switches.UNSWITCHED):
            return True
        return not is_switch and state.lacks_library(state.source)

    def _profiles(self) -> frozenset[str]:
        """The profiles of the platform's table that may apply."""
        fixed = self.state.look_up(platform.FEATURES)
        meanings = [fixed] if fixed is None or not fixed.alternatives else fixed.alternatives
        letters = frozenset("".join(each.name for each in meanings if each))
        if None in meanings:
            letters |= platform.profiles_for(self._has_feature, self._number)
        return letters

    def _has_feature(self, name: str) -> bool | None:
        """Whether the project asks for it. The table also has those that <features.h> implies."""
        state = self.state
        if state.look_up(switches.doubted(name)):
            return None
        if (macro := state.look_up(name)) is not None:
            return None if None in macro.alternatives else True
        may_be_configured = name != "__STRICT_ANSI__" and state.look_up(switches.UNCONFIGURED)
        return None if may_be_configured or state.look_up(switches.in_template(name)) else False

    def _number(self, name: str) -> int:
        macro = self.state.look_up(name)
        words = [] if macro is None or macro.alternatives else macro.words()
        return (arithmetic.literal(words[0])[0] or 0) if len(words) == 1 else 0


def _spelled(value: str) -> list[str]:
    """The tokens of a number. The lowest `long` has no literal of its own."""
    return ["(", "-", str(-int(value) - 1), "-", "1", ")"] if value[0] == "-" else [value]
