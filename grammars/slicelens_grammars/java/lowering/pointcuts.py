"""Translates AspectJ's pointcuts into regular expressions, which match descriptions of methods.

A description is a list of words, each after a space: the method's name as a member of its class and
of each ancestor, and the annotations on all those.

    " shop.Plain.quote shop.Prices.quote @Service"

What is not understood matches every method.
"""

import re
from collections.abc import Mapping

from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.symbols import OBJECT, Class, Method

_TOKEN = re.compile(r"\|\||&&|!|[()]|\b(?:and|or|not)\b|(?P<name>@?[\w$.]+)\s*\(")
_GLOB = re.compile(r"[\w$.*+]+")
_OPERATORS = {"||": "|", "or": "|", "(": "(?:", ")": ")"}
_DEEPEST_REFERENCE = 8


def describe(names: Names, method: Method) -> str:
    name, words = method.declaration.name, []
    annotations = list(method.declaration.annotations)
    for each in names.ancestors(method.owner).values():
        if each.name != OBJECT:
            words.append(f"{re.sub(r'@.*[.]java', '', each.name)}.{name}")
        if each.declared and not each.declared.library:
            annotations += each.declared.declaration.annotations
            annotations += (
                a for m in each.declared.methods(name) for a in m.declaration.annotations
            )
    words += [f"@{each.rpartition('.')[2]}" for each in annotations]
    return "".join(f" {each}" for each in dict.fromkeys(words))


def translate(
    names: Names, owner: Class, pointcut: str, parameters: Mapping[str, str], depth: int = 0
) -> str:
    """`parameters` has the types of the advice's parameters, which a pointcut may name."""
    pieces, position = [], 0
    while token := _TOKEN.search(pointcut, position):
        position = token.end()
        if token[0] in ("!", "not"):
            negated = pointcut.find("(", position)
            position = _after_parentheses(pointcut, negated + 1) if negated >= 0 else position
        elif token["name"] and token["name"] not in ("and", "or"):
            position = _after_parentheses(pointcut, position)
            argument = pointcut[token.end() : position - 1].strip()
            if referred := _named_pointcut(names, owner, token["name"]):
                if depth < _DEEPEST_REFERENCE:
                    text = referred.declaration.pointcut
                    pieces.append(translate(names, referred.owner, text, {}, depth + 1))
            elif word := _word(token["name"], parameters.get(argument, argument)):
                pieces.append(f"(?=.* {word}(?: |$))")
        else:
            pieces.append(_OPERATORS.get(token[0], ""))
    pattern = f"(?:{''.join(pieces)})"
    try:
        re.compile(pattern)
    except re.error:
        return ""
    return pattern


def _after_parentheses(text: str, position: int) -> int:
    """`position` is just after the opening one."""
    depth = 1
    while depth and position < len(text):
        depth += (text[position] == "(") - (text[position] == ")")
        position += 1
    return position


def _named_pointcut(names: Names, owner: Class, name: str) -> Method | None:
    qualifier, _, simple = name.rpartition(".")
    holder = names.type(qualifier, owner.scope).declared if qualifier else owner
    methods = holder.methods(simple) if holder else []
    return next((each for each in methods if each.declaration.pointcut), None)


def _word(designator: str, argument: str) -> str:
    """The word that a description must have. Empty if there is none."""
    simple = argument.rpartition(".")[2].rpartition("$")[2]
    if designator in ("@annotation", "@within", "@target"):
        return f"@{simple}" if re.fullmatch(r"[A-Z]\w*", simple) else ""
    if designator in ("execution", "call") and argument.count("(") == 1:
        words = argument.partition("(")[0].split()
        return _glob(words[-1]) if words and not {"||", "!"} & {*words} else ""
    if designator in ("within", "target") and not (simple.islower() and "." not in argument):
        return _glob(f"{argument}..*")
    return ""


def _glob(text: str) -> str:
    """A name may lack its package, as a missing class's may in a description."""
    if not _GLOB.fullmatch(text) or text.endswith("new"):
        return ""
    parts = text.replace("+", "").replace("$", ".").split("..")
    patterns = (each.replace(".", r"\.").replace("*", "[^ .]*") for each in parts)
    return r"(?:[^ ]*\.)?" + r"\.(?:[^ ]*\.)?".join(patterns)
