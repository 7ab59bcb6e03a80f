"""The value of the condition of an `#if`, which is None if it is unknown."""

from collections.abc import Callable, Sequence
from typing import Final

from slicelens_grammars.c import arithmetic, types
from slicelens_grammars.c.tokens import Token, is_word
from slicelens_grammars.c.types import Type

_LEVELS: Final = ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
_PRECEDENCE: Final = {
    symbol: level for level, symbols in enumerate(_LEVELS, 1) for symbol in symbols.split()
}
HAS_INCLUDE: Final = ("__has_include", "__has_include_next")
_TESTS: Final = (
    *HAS_INCLUDE,
    *("__has_attribute", "__has_c_attribute", "__has_cpp_attribute", "__has_builtin"),
)
_POSITIONS: Final = ("__LINE__", "__COUNTER__", "__INCLUDE_LEVEL__", "__TIMESTAMP__")

_Number = tuple[int | None, Type]


class Unknown(str):
    """A token whose value is unknown. Its text is the switch that it depends on."""


class ConditionError(Exception):
    """The condition is not an integer expression."""


def replace_tests(
    tokens: Sequence[Token],
    defined: Callable[[str], bool | None],
    answer_to: Callable[[str, str], bool | None],
) -> list[Token]:
    """Replaces `defined`, `__has_include` and the like, whose operands must not be expanded."""
    result = []
    texts = [token[0] for token in tokens] + ["", ""]
    index = 0
    while index < len(tokens):
        text, site, extent = tokens[index]
        if text == "defined":
            enclosed = texts[index + 1] == "("
            name = texts[index + 1 + enclosed]
            answer = defined(name)
            text = Unknown(name) if answer is None else str(int(answer))
            index += 1 + 2 * enclosed
        elif text in _TESTS and texts[index + 1] == "(" and ")" in texts[index:]:
            end = texts.index(")", index)
            operand = "".join(texts[index + 2 : end])
            answer = answer_to(text, operand)
            text = Unknown(f"{text}({operand})") if answer is None else str(int(answer))
            index = end
        result.append((text, site, extent))
        index += 1
    return result


def is_built_in(name: str) -> bool:
    return name in _TESTS or name in _POSITIONS


def holds(words: Sequence[str]) -> bool | None:
    """Evaluates a condition whose macros are expanded. Raises `ConditionError` if it is
    malformed."""
    value, _ = evaluate(words)
    return None if value is None else value != 0


def evaluate(words: Sequence[str]) -> _Number:
    pending = ["", *reversed(words)]
    number = _conditional(pending)
    if len(pending) != 1:
        raise ConditionError
    return number


def _conditional(pending: list[str]) -> _Number:
    condition = _binary(pending, 1)
    if pending[-1] != "?":
        return condition
    pending.pop()
    first = _conditional(pending)
    _expect(pending, ":")
    second = _conditional(pending)
    value = None if condition[0] is None else first[0] if condition[0] else second[0]
    return value, types.common_type(first[1], second[1])


def _binary(pending: list[str], level: int) -> _Number:
    left, kind = _operand(pending)
    while _PRECEDENCE.get(pending[-1], 0) >= level:
        symbol = pending.pop()
        right, other = _binary(pending, _PRECEDENCE[symbol] + 1)
        if symbol in ("&&", "||"):
            decisive = symbol == "||"
            if any(value is not None and bool(value) == decisive for value in (left, right)):
                left = int(decisive)
            else:
                left = None if left is None or right is None else int(not decisive)
            kind = types.LONG
            continue
        if symbol not in ("<<", ">>"):
            kind = types.common_type(kind, other)
        known = left is not None and right is not None
        left = (arithmetic.fold(symbol, left or 0, right or 0, kind) or 0) if known else None
        if symbol in arithmetic.COMPARISONS:
            kind = types.LONG
    return left, kind


def _operand(pending: list[str]) -> _Number:
    word = pending[-1]
    if not word:
        raise ConditionError
    pending.pop()
    if word == "(":
        number = _conditional(pending)
        while pending[-1] == ",":
            pending.pop()
            number = _conditional(pending)
        _expect(pending, ")")
        return number
    if word in arithmetic.PREFIXES:
        value, kind = _operand(pending)
        kind = types.LONG if word == "!" else kind
        if value is None:
            return None, kind
        return arithmetic.wrap(arithmetic.PREFIXES[word](value), kind), kind
    if type(word) is Unknown or is_word(word):
        depth = 0
        while pending[-1] and (depth or pending[-1] == "("):  # A macro from a missing header.
            depth += {"(": 1, ")": -1}.get(pending.pop(), 0)
        return None if type(word) is Unknown else 0, types.LONG
    constant, kind = arithmetic.literal(word)
    if constant is None:
        raise ConditionError
    unsigned = constant >> 63 or (word[-1] != "'" and "u" in word.lower())
    return constant, types.SIZE if unsigned else types.LONG


def _expect(pending: list[str], word: str) -> None:
    if pending[-1] != word:
        raise ConditionError
    pending.pop()
