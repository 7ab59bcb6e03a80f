"""Rewrites the choices in a definition (see preprocessor/choices.py) as C that has every reading.

A choice is widened to whole statements by copying the tokens around it, as in Garrido and Johnson,
"Analyzing Multiple Configurations of a C Program". Copies light the same text. Three reserved
labels then make a branch that may go either way, and that opens no scope:

    n = OPEN 1 OR f() CLOSE;      becomes      EITHER: ; n = 1; OTHERWISE: ; n = f(); JOIN: ;

In the condition of an `if`, `while` or `switch`, and among the values of a macro, a choice becomes
a `?:` instead, which saves copies. A statement with too many readings becomes an `Unparsed` token.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain
from typing import Final, NamedTuple

from slicelens_grammars.c.preprocessor import choices
from slicelens_grammars.c.syntax.brackets import MalformedError, closer_of
from slicelens_grammars.c.syntax.keywords import KEYWORDS, SPECIFIERS
from slicelens_grammars.c.tokens import Token, Unparsed, is_string, is_word

EITHER: Final = "$either"
OTHERWISE: Final = "$otherwise"
JOIN: Final = "$join"
LABELS: Final = (EITHER, OTHERWISE, JOIN)
NOT_TOGETHER: Final = "the branches of the conditionals here cannot be analysed together"

UNKNOWN: Final = "__builtin_unknown"

_NUMBER: Final = re.compile(r"(\( )?(?:[-~] )?(?:\d[\w.]*|true|false)(?(1) \))")
_ARITHMETIC: Final = frozenset(
    ("_Bool", "bool", "char", "short", "int", "long", "signed", "unsigned", "float", "double")
)
_OTHER, _OPERAND, _VALUE = range(3)
_MAX_CONSTANT: Final = 4
"""The tokens in a number or an arithmetic type."""
_MAX_READINGS: Final = 16
"""Of one statement."""
_MAX_GROWTH: Final = 32
"""How many copies of a token there may be, where statements with several readings nest."""
_DEPTHS: Final = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


class _Choice(NamedTuple):
    subject: str
    alternatives: list[list["_Item"]]
    is_of_macro: bool


_Item = Token | _Choice


def body_with_all_readings(tokens: Sequence[Token]) -> list[Token]:
    """`tokens` are those between a function's braces."""
    try:
        items = _tree(tokens)
        if any(_is_unbalanced(choice) for choice in _choices(items)):
            return _unbalanced(items)
        return _statements(items, 1)
    except (MalformedError, RecursionError):
        return unparsed(tokens)


def readings(tokens: Sequence[Token]) -> list[list[Token]]:
    """Enough readings of an initialiser for each alternative to be in one. Raises `MalformedError`
    if there are too many, or if an alternative moves the items after it in a struct."""
    pending, found = [_tree(tokens)], []
    while pending:
        items = pending.pop()
        present = list(_choices(items))
        if not present:
            found.append(list(_tokens(items)))
            continue
        if len(found) + len(pending) > _MAX_READINGS:
            raise MalformedError
        moving = {choice.subject for choice in present if _moves_items(choice)}
        if moving:
            pending += _split(items, next(c for c in present if c.subject in moving))
        else:
            count = max(len(choice.alternatives) for choice in present)
            pending += [_taking_all(items, number) for number in range(count)]
    return found


def _moves_items(choice: _Choice) -> bool:
    """Whether the alternatives differ in their number of list items. Items in braces, addresses and
    strings that come and go are taken for elements of an array, whose order does not matter."""
    counts = set()
    for items in choice.alternatives:
        texts = [text for text, _, _ in _tokens(items)]
        if texts and (texts[0] in ("{", "&", ".", "[") or texts[0][-1] == '"'):
            return False
        counts.add(texts.count(","))
    return len(counts) > 1


def _taking_all(items: Sequence[_Item], number: int) -> list[_Item]:
    result: list[_Item] = []
    for item in items:
        if isinstance(item, _Choice):
            result += item.alternatives[min(number, len(item.alternatives) - 1)]
        else:
            result.append(item)
    return result


def _tree(tokens: Sequence[Token]) -> list[_Item]:
    top: list[_Item] = []
    current = top
    unclosed: list[tuple[_Choice, list[_Item]]] = []
    for token in tokens:
        text = token[0]
        if not choices.is_marker(text):
            current.append(token)
        elif type(text) is choices.Open:
            choice = _Choice(text, [[]], bool(token[1]))
            current.append(choice)
            unclosed.append((choice, current))
            current = choice.alternatives[0]
        elif not unclosed:
            raise MalformedError
        elif text == choices.OR:
            current = []
            unclosed[-1][0].alternatives.append(current)
        else:
            choice, current = unclosed.pop()
            current[-1:] = _simplified(choice)
    if unclosed:
        raise MalformedError
    return top


def _simplified(choice: _Choice) -> list[_Item]:
    """Most choices need no copies. Among numbers, strings or arithmetic types, one reading has the
    dependences of all. Among the values of a macro, `?:` can choose."""
    tokens = [item for items in choice.alternatives for item in items]
    if any(isinstance(item, _Choice) for item in tokens):
        return [choice]
    flat = list(_tokens(tokens))
    if all(is_string(token[0]) for token in flat):
        return tokens
    if not all(choice.alternatives):
        return [choice]
    brief = len(flat) <= _MAX_CONSTANT * len(choice.alternatives)
    spellings = {" ".join(item[0] for item in items) for items in choice.alternatives if brief}
    first = list(_tokens(choice.alternatives[0]))
    site = tuple(chain.from_iterable(dict.fromkeys(token[1] for token in flat if brief)))
    if brief and all(map(_NUMBER.fullmatch, spellings)):
        return [(first[0][0] if len(spellings) == len(first) == 1 else UNKNOWN, site, first[0][2])]
    if brief and all(token[0] in _ARITHMETIC for token in flat):
        return [(text, site, extent) for text, _, extent in first]
    alternatives = [list(_tokens(items)) for items in choice.alternatives]
    shapes = {_shape([token[0] for token in each]) for each in alternatives}
    if choice.is_of_macro and _VALUE in shapes and _OTHER not in shapes:
        return [*_made("(", first[0]), *_one_of(alternatives, first[0]), *_made(")", flat[-1])]
    return [choice]


def _shape(texts: list[str]) -> int:
    """Whether the tokens are an operand, and whether it is one that cannot be assigned to. If one
    alternative cannot, the code around them does not assign to any."""
    opener = int(is_word(texts[0]))
    if texts[0] in KEYWORDS or texts[opener : opener + 1] != ["("]:
        return _OTHER
    if closer_of(texts, opener) != len(texts) - 1:
        return _OTHER
    if opener or texts[1] == UNKNOWN or texts[1:4] == ["(", "void", ")"]:
        return _VALUE
    if texts[1] in SPECIFIERS:
        return _OTHER
    depths = accumulate(_DEPTHS.get(text, 0) for text in texts)
    outer = {text for text, depth in zip(texts, depths, strict=True) if depth == 1}
    return _OPERAND if outer.isdisjoint((",", "?")) else _VALUE


def _choices(items: Iterable[_Item]) -> Iterator[_Choice]:
    return (item for item in items if isinstance(item, _Choice))


def _tokens(items: Iterable[_Item]) -> Iterator[Token]:
    """Those of all alternatives."""
    for item in items:
        if isinstance(item, _Choice):
            yield from _tokens(chain.from_iterable(item.alternatives))
        else:
            yield item


def _is_unbalanced(choice: _Choice) -> bool:
    return any(
        not choices.is_balanced([item[0] for item in items])
        or any(map(_is_unbalanced, _choices(items)))
        for items in choice.alternatives
    )


def _split(items: Sequence[_Item], choice: _Choice) -> list[list[_Item]]:
    """The items once for each way that this choice, and those like it, can go."""

    def taking(items: Sequence[_Item], number: int) -> Iterator[_Item]:
        for item in items:
            if not isinstance(item, _Choice):
                yield item
            elif (item.subject, len(item.alternatives)) == (choice.subject, count):
                yield from item.alternatives[number]
            else:
                yield item

    count = len(choice.alternatives)
    return [list(taking(items, number)) for number in range(count)]


def _unbalanced(items: list[_Item]) -> list[Token]:
    """One conditional opens a bracket that another closes, so the whole body is copied."""
    pending, bodies = [items], []
    while pending:
        body = pending.pop()
        choice = next(filter(_is_unbalanced, _choices(body)), None)
        if choice is not None:
            pending += _split(body, choice)
        elif choices.is_balanced([item[0] for item in body]):
            bodies.append(body)
        else:
            raise MalformedError  # Which conditions go together is not known.
        if len(pending) + len(bodies) > _MAX_READINGS:
            raise MalformedError
    near = next(_tokens(items))
    blocks = [[*_made("{", near), *_statements(b, len(bodies)), *_made("}", near)] for b in bodies]
    return _any_of(blocks, near)


def _statements(items: Sequence[_Item], copies: int) -> list[Token]:
    """`copies` is how many times these items are being written."""
    if next(_choices(items), None) is None:
        return list(_tokens(items))
    items = _with_statement_expressions_rewritten(items, copies)
    result: list[Token] = []
    start = 0
    while start < len(items):
        end, blocks = _statement(items, start)
        result += _rewritten(items, start, end, blocks, copies)
        start = end
    return result


def _rewritten(
    items: Sequence[_Item], start: int, end: int, blocks: list[tuple[int, int]], copies: int
) -> list[Token]:
    """One statement. `blocks` are the insides of its blocks, which are rewritten on their own."""
    statement = items[start:end]
    near = next(_tokens(statement), None)
    if near is None:
        return []
    if end == start + 1 and isinstance(only := items[start], _Choice):
        return _any_of([_statements(each, copies) for each in only.alternatives], near)
    parts: list[Sequence[_Item]] = []
    for first, last in [*blocks, (end, end)]:
        parts.append(_with_conditions_rewritten(items[start:first]))
        start = last
    outside = [choice for part in parts for choice in _choices(part)]
    if not outside:
        result = list(_tokens(parts[0]))
        for (first, last), part in zip(blocks, parts[1:], strict=True):
            result += [*_statements(items[first:last], copies), *_tokens(part)]
        return result
    copies *= len(outside[0].alternatives)
    if copies > _MAX_GROWTH or _count_readings(outside) > _MAX_READINGS:
        return unparsed(list(_tokens(statement)))
    return _any_of([_statements(each, copies) for each in _split(statement, outside[0])], near)


def _count_readings(found: Iterable[_Choice]) -> int:
    count = 1
    for choice in {choice.subject: choice for choice in found}.values():
        count *= len(choice.alternatives)
    return count


def _statement(items: Sequence[_Item], start: int) -> tuple[int, list[tuple[int, int]]]:
    """Where a statement or a label ends in every reading, and the insides of its blocks. An end
    that is too late only costs more copies."""
    blocks = []
    unfinished_dos = depth = 0
    asks = ended = False
    at = start
    while at < len(items):
        item = items[at]
        text = item[0]
        at += 1
        unfinished_dos -= ended and text == "while" and unfinished_dos > 0
        if isinstance(item, _Choice):
            ended = not depth and _ends_statement(item, at == start + 1 and not asks)
        elif text == "{" and not depth and (closer := _end_of_block(items, at - 1)):
            blocks.append((at, closer))
            at, ended = closer + 1, True
        else:
            depth += _DEPTHS.get(text, 0)
            asks |= text == "?"
            unfinished_dos += text == "do" and not depth
            ended = not depth and (
                text == ";" or (text == ":" and not asks and _is_label(items, start, at))
            )
        if ended and not unfinished_dos and not _may_begin_with_else(items, at):
            break
    return at, blocks


def _is_label(items: Sequence[_Item], start: int, end: int) -> bool:
    return items[start][0] == "case" or end == start + 2


def _ends_statement(choice: _Choice, begins_it: bool) -> bool:
    for items in choice.alternatives:
        if not items:
            ends = begins_it
        elif isinstance(last := items[-1], _Choice):
            alone = begins_it and len(items) == 1
            ends = _ends_statement(last, alone or (len(items) > 1 and items[-2][0] in (";", "}")))
        else:
            ends = last[0] == ";" or (last[0] == ":" and begins_it)
            ends |= last[0] == "}" and len(items) > 1 and items[-2][0] in (";", "}") and begins_it
        if not ends:
            return False
    return True


def _may_begin_with_else(items: Sequence[_Item], at: int) -> bool:
    for position in range(at, len(items)):
        item = items[position]
        if not isinstance(item, _Choice):
            return item[0] == "else"
        if any(_may_begin_with_else(each, 0) for each in item.alternatives):
            return True
        if any(item.alternatives):
            break
    return False


def _closer(items: Sequence[_Item], opener: int) -> int:
    depth = 0
    for at in range(opener, len(items)):
        depth += _DEPTHS.get(items[at][0], 0)
        if not depth:
            return at
    raise MalformedError


def _end_of_block(items: Sequence[_Item], opener: int) -> int:
    """The closing brace, or 0 if these are the braces of a type or an initialiser."""
    if any(item[0] in ("struct", "union") for item in items[max(opener - 2, 0) : opener]):
        return 0
    closer = _closer(items, opener)
    return closer if any(token[0] == ";" for token in _tokens(items[opener:closer])) else 0


def _with_statement_expressions_rewritten(items: Sequence[_Item], copies: int) -> list[_Item]:
    """All but the last statement of each `({ ... })`, since that one must give the value."""
    result: list[_Item] = []
    at = 0
    while at < len(items):
        result.append(items[at])
        at += 1
        if at > 1 and items[at - 1][0] == "{" and items[at - 2][0] == "(":
            inside = items[at : _closer(items, at - 1)]
            last = 0
            while (end := _statement(inside, last)[0]) < len(inside):
                last = end
            result += _statements(inside[:last], copies)
            at += last
    return result


def _with_conditions_rewritten(items: Sequence[_Item]) -> list[_Item]:
    result: list[_Item] = []
    at = 0
    while at < len(items):
        result.append(items[at])
        at += 1
        if result[-1][0] in ("if", "while", "switch") and at < len(items) and items[at][0] == "(":
            closer = _closer(items, at)
            result += [items[at], *_expression(items[at + 1 : closer], 1), items[closer]]
            at = closer + 1
    return result


def _expression(items: Sequence[_Item], copies: int) -> list[Token]:
    choice, near = next(_choices(items), None), next(_tokens(items), None)
    if choice is None or near is None:
        return list(_tokens(items))
    if copies * _count_readings(_choices(items)) > _MAX_READINGS:
        return unparsed(list(_tokens(items)))[:-1]
    copies *= len(choice.alternatives)
    return _one_of([_expression(reading, copies) for reading in _split(items, choice)], near)


def _one_of(expressions: Sequence[list[Token]], near: Token) -> list[Token]:
    *others, last = expressions
    result: list[Token] = []
    for reading in filter(None, others):
        result += [*_made(f"{UNKNOWN} ?", near), *reading, *_made(":", near)]
    return [*result, *_made("(", near), *(last or _made("0", near)), *_made(")", near)]


def _any_of(alternatives: Sequence[list[Token]], near: Token) -> list[Token]:
    result: list[Token] = []
    for tokens in alternatives[:-1]:
        result += [*_made(f"{EITHER} : ;", near), *tokens, *_made(f"{OTHERWISE} : ;", near)]
    return result + alternatives[-1] + _made(f"{JOIN} : ;", near) * (len(alternatives) - 1)


def _made(text: str, near: Token) -> list[Token]:
    """Tokens that stand for no text."""
    return [(word, (), (near[2][0], near[2][0])) for word in text.split()]


def unparsed(tokens: Sequence[Token]) -> list[Token]:
    tokens = [token for token in tokens if not choices.is_marker(token[0])]
    if not tokens:
        return []
    site = tuple(chain.from_iterable(dict.fromkeys(token[1] for token in tokens)))
    extent = min(token[2][0] for token in tokens), max(token[2][1] for token in tokens)
    text = Unparsed([token[0] for token in tokens], NOT_TOGETHER, captures=True)
    return [(text, site, extent), *_made(";", tokens[-1])]
