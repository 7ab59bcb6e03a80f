"""Macro expansion."""

from collections.abc import Callable, Sequence
from typing import Final

from slicelens.ir.details import Span, Tokens
from slicelens_grammars.c.preprocessor import choices, switches
from slicelens_grammars.c.preprocessor.arguments import (
    after_parentheses,
    find_separators,
    merge_sites,
    stringify,
    take_arguments,
)
from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.tokens import Token, Unparsed, readable, words_of

CALL_LIMIT: Final = 1_000_000
"""The tokens that one macro call may produce, counting every step."""
NESTING_LIMIT: Final = 200
"""Macro calls inside the arguments of macro calls."""

POSITION_MACROS: Final = ("__LINE__", "__COUNTER__")
"""These stay unexpanded, as constants of unknown value, so that a function does not change when
lines are added above it. Only `##` needs their digits."""

_MAX_UNCLOSED_CALLS: Final = 100
"""Each search for a missing `)` may scan all the remaining tokens, so only this many are made."""
_COST_OF_A_CALL: Final = 4
"""In tokens, so that a macro that expands to nothing still uses up the budget."""


class _LimitError(Exception):
    pass


class _Painted(str):
    """A macro's name that was met inside its own expansion. It is "painted blue": never expanded
    again (C17 6.10.3.4)."""


class Expander:
    """Expands the macros in one run of tokens, and records what the result depends on.

    `budget` is how many tokens it may still produce. `line` gives the line number of an offset.
    """

    def __init__(self, macros: dict[str, Macro], budget: int, line: Callable[[int], int]) -> None:
        self.macros = macros
        self.budget = budget
        self.consulted: set[str] = set()
        """Every name whose definition as a macro, or lack of one, may affect the result."""
        self.calls: list[Span] = []
        """The extents of the outermost macro calls."""
        self.cacheable = True
        """The result depends on nothing but the text and the consulted names."""
        self.in_condition = False
        """The operand of `defined` is left alone, and so are macros whose value is unknown or the
        platform's."""
        self.has_choices = False
        self._line = line
        self._used: set[Macro] = set()
        self._active: set[Macro] = set()
        """The macros whose replacements are being rescanned."""
        self._too_big: set[str] = set()
        """The macros of which a call hit a limit. The run starts again, and leaves them
        unexpanded."""
        self._branches: list[str] = []
        """Those that define the alternatives which are being expanded."""
        self._outermost = ""
        self._budget_floor = 0

    def run(self, tokens: list[Token], final: bool = True) -> list[Token]:
        """Unless the tokens are `final`, an unclosed call raises `UnfinishedCallError`, so that the
        caller can try again with the tokens that follow."""
        while True:
            try:
                result = self._expand(tokens, 0, final)
                break
            except _LimitError:
                self.cacheable = False
                self._too_big.add(self._outermost)
                self._active.clear()
                self._branches.clear()
                self.calls.clear()
        self.consulted.update([token[0] for token in tokens])
        for macro in self._used:
            self.consulted.update(macro.words())
        return result

    def _expand(self, tokens: list[Token], depth: int, final: bool = True) -> list[Token]:
        if depth > NESTING_LIMIT:
            raise _LimitError
        macros, active = self.macros, self._active
        result: list[Token] = []
        pending = tokens[::-1]
        # Each macro being rescanned, and the height of `pending` below its replacement.
        open_macros: list[tuple[int, Macro]] = []
        unclosed = 0
        while pending:
            token = pending.pop()
            if token[0] not in macros:
                result.append(token)
                continue
            macro = macros[token[0]]
            while open_macros and open_macros[-1][0] > len(pending):
                active.discard(open_macros.pop()[1])
            if macro in active or type(token[0]) is _Painted:
                result.append((_Painted(token[0]), token[1], token[2]))
                continue
            if self.in_condition and self._stays_in_condition(macro, result):
                self._used.add(macro)
                result.append(token)
                continue
            _, site, extent = token
            arguments: list[list[Token]] = []
            call: list[Token] = []
            if macro.alternatives:
                call = self._take_call(macro, pending, final)
                while open_macros and open_macros[-1][0] > len(pending):
                    active.discard(open_macros.pop()[1])
                if call:
                    extent = min(extent[0], call[0][2][0]), max(extent[1], call[0][2][1])
            elif macro.parameters is not None:
                if not pending or pending[-1][0] != "(":
                    result.append(token)
                    continue
                too_many_unclosed = unclosed > _MAX_UNCLOSED_CALLS
                separators = None if too_many_unclosed else find_separators(pending, macro, final)
                if separators is None:
                    unclosed += 1
                    result.append(self._unexpanded_call(token, "has no closing parenthesis"))
                    continue
                arguments, site, extent = take_arguments(token, pending, separators)
                while open_macros and open_macros[-1][0] > len(pending):
                    active.discard(open_macros.pop()[1])
            if not depth and not open_macros:
                if self.budget <= 0 or macro.name in self._too_big:
                    self.cacheable = False
                    words = [inner[0] for argument in (*arguments, call) for inner in argument]
                    result.append(
                        self._unexpanded_call((macro.name, extent, extent), "is too big", words)
                    )
                    continue
                self._outermost, self._budget_floor = macro.name, max(self.budget - CALL_LIMIT, 0)
                self.calls.append(extent)
            if macro.alternatives:
                result += self._choice(macro, token, call, depth)
                continue
            height = len(pending)
            self._replace(macro, arguments, site, extent, depth, pending)
            open_macros.append((height, macro))
            active.add(macro)
        for _, macro in open_macros:
            active.discard(macro)
        return result

    def _stays_in_condition(self, macro: Macro, before: list[Token]) -> bool:
        doubted = switches.doubted(macro.name)
        self.consulted.add(doubted)
        is_platform_constant = macro.stands_in and macro.parameters is None
        if macro.alternatives or is_platform_constant or doubted in self.macros:
            return True
        return "defined" in [token[0] for token in before[-2:] if token[0] != "("][-1:]

    def _take_call(self, macro: Macro, pending: list[Token], final: bool) -> list[Token]:
        """Pops the parentheses after a macro with alternatives, if one of those may take them."""
        if not pending or pending[-1][0] != "(":
            return []
        if not any(
            each.parameters is not None or not self.macros.keys().isdisjoint(each.words()[-1:])
            for each in macro.alternatives
            if each
        ):
            return []
        separators = find_separators(pending, macro, final)
        if separators is None:
            return []
        call = pending[separators[-1] :]
        del pending[separators[-1] :]
        return call

    def _choice(self, macro: Macro, name: Token, call: list[Token], depth: int) -> list[Token]:
        """Expands each of a macro's alternatives in full. `call` has its last token first."""
        self._used.add(macro)
        _, site, extent = name
        # A name in capitals is not used where it is undefined, though `malloc` is. Nor is a name
        # undefined for another macro of the branch that defines it.
        is_defined = macro.name.isupper() or any(
            each and branch in self._branches for each, branch in macro.alternatives.items()
        )
        ruled_out = self._ruled_out(macro)
        readings: dict[tuple[str, ...], list[Token]] = {}
        subject = []  # Macros that the same branches define go the same way.
        # The flat reading has the first. The plain name leads, for it may begin a definition.
        ordered = sorted(macro.alternatives.items(), key=lambda item: item[0] is not None)
        for meaning, branch in ordered:
            if (meaning is None and is_defined) or branch in ruled_out:
                continue
            tokens: list[Token] = []
            takes_call = meaning and meaning.parameters is not None and call
            if meaning and takes_call and (separators := find_separators(call, meaning, True)):
                missing = len(meaning.parameters or ()) - meaning.variadic - (len(separators) - 1)
                if missing > 0 and readings:
                    continue  # No build that reaches this call has this definition.
                self._replace(meaning, *take_arguments(name, [*call], separators), depth, tokens)
            else:
                tokens += self._expand_argument(call[::-1], depth)[::-1]
                if meaning and meaning.parameters is None:
                    self._replace(meaning, [], site, extent, depth, tokens)
                else:
                    tokens.append(name)
            self._active.add(macro)
            self._branches.append(branch)
            tokens = self._expand(tokens[::-1], depth + 1)
            self._branches.pop()
            self._active.discard(macro)
            texts = tuple([token[0] for token in tokens])
            readings.setdefault(texts, tokens)
            subject.append(f"{branch}: {list(readings).index(texts)}")
        first, *others = readings.values()
        if not others:
            return first
        self.has_choices = True
        result: list[Token] = [(choices.opener(", ".join(subject)), site, extent), *first]
        for tokens in others:
            result += [(choices.OR, site, extent), *tokens]
        return [*result, (choices.CLOSE, site, extent)]

    def _ruled_out(self, macro: Macro) -> set[str]:
        """Inside the expansion of one branch's macro, the other branches of that conditional."""
        branches = macro.alternatives.values()
        taken = {each.rpartition(" ")[0] for each in branches if each in self._branches}
        return {
            each
            for each in branches
            if each not in self._branches and "\n" not in each and each.rpartition(" ")[0] in taken
        }

    def _replace(
        self,
        macro: Macro,
        arguments: list[list[Token]],
        site: Tokens,
        extent: Span,
        depth: int,
        pending: list[Token],
    ) -> None:
        """Push the macro's replacement, last token first."""
        self._used.add(macro)
        height = len(pending)
        body = macro.words()
        if macro.parameters:
            arguments += [[]] * (len(macro.parameters) - len(arguments))
        if macro.parts is None:
            pending += self._substitute_with_operators(macro, body, arguments, site, extent, depth)[
                ::-1
            ]
        else:
            expanded: dict[int, list[Token]] = {}
            for part in macro.parts:
                if isinstance(part, list):
                    pending += [(word, site, extent) for word in part]
                    continue
                if part not in expanded:
                    expanded[part] = self._expand_argument(arguments[part], depth)[::-1]
                pending += expanded[part]
                if len(pending) - height > CALL_LIMIT:
                    break
        self._spend(len(pending) - height + _COST_OF_A_CALL)

    def _spend(self, tokens: int) -> None:
        self.budget -= tokens
        if self.budget < self._budget_floor:
            raise _LimitError

    def _expand_argument(self, tokens: list[Token], depth: int) -> list[Token]:
        macros = self.macros
        for token in tokens:
            if token[0] in macros:
                # A site grows with each call around it, so long sites are charged for their memory.
                self._spend(len(tokens) * (1 + len(token[1]) // 16))
                return self._expand(tokens, depth + 1)
        return tokens

    def _substitute_with_operators(
        self,
        macro: Macro,
        body: Sequence[str],
        arguments: list[list[Token]],
        site: Tokens,
        extent: Span,
        depth: int,
    ) -> list[Token]:
        """Substitute into a body that has `#`, `##` or `__VA_OPT__`."""
        parameters = macro.parameters or {}
        result: list[Token] = []
        pasting = after_placemarker = False
        index = 0
        while index < len(body):
            word = body[index]
            index += 1
            following = body[index] if index < len(body) else ""
            if word == "##":
                pasting = True
                continue
            if word == "#" and following in parameters:
                index += 1
                tokens = [stringify(arguments[parameters[following]], site, extent)]
                if len(tokens[0][0]) > CALL_LIMIT:
                    raise _LimitError
            elif word == "__VA_OPT__" and following == "(" and macro.variadic:
                start, index = index + 1, after_parentheses(body, index)
                inside = (
                    body[start : index - 1] if self._expand_argument(arguments[-1], depth) else ()
                )
                tokens = self._substitute_with_operators(
                    macro, inside, arguments, site, extent, depth
                )
            elif word not in parameters:
                tokens = [(word, site, extent)]
            elif pasting or following == "##":
                tokens = arguments[parameters[word]]
                last = macro.variadic and parameters[word] == len(parameters) - 1
                if tokens and not last and any(choices.is_marker(tokens[i][0]) for i in (0, -1)):
                    tokens = [tokens[i] for i in choices.first_alternatives(tokens)]
                if pasting and last and result and result[-1][0] == ",":
                    pasting = False  # GNU's `, ## __VA_ARGS__` drops the comma or does nothing.
                    if not tokens:
                        result.pop()
            else:
                tokens = self._expand_argument(arguments[parameters[word]], depth)
            if pasting and tokens and result and not after_placemarker:
                result += self._paste(result.pop(), tokens[0], site, extent) + tokens[1:]
            else:
                result += tokens
            after_placemarker = not tokens and (after_placemarker or not pasting)
            pasting = False
            self._spend(len(tokens))
        return result

    def _paste(self, left: Token, right: Token, site: Tokens, extent: Span) -> list[Token]:
        if choices.is_marker(left[0]) or choices.is_marker(right[0]):
            return [left, right]
        text = self._digits(left) + self._digits(right)
        self._spend(len(text))
        words = words_of(text)
        self.consulted.update(words)
        return [(word, merge_sites(site, (left, right)), extent) for word in words]

    def _digits(self, token: Token) -> str:
        if token[0] not in POSITION_MACROS:
            return token[0]
        self.cacheable = False
        line = self._line(token[2][0])
        return str(line) if token[0] == "__LINE__" else f"{line}{token[2][0]:06}"

    def _unexpanded_call(self, name: Token, fault: str, arguments: Sequence[str] = ()) -> Token:
        """One token for a call that is not expanded, with every word that it could have made."""
        words = [name[0], *arguments]
        seen: set[Macro] = set()
        for word in words:
            macro = self.macros.get(word)
            if macro is not None and macro not in seen:
                seen.add(macro)
                words += macro.words()
        self._used |= seen
        reason = f"the call of the macro {readable(name[0])} {fault}"
        return Unparsed(words, reason, captures=True), name[1], name[2]
