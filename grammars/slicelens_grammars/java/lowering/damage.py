"""Text that was not understood. It may do anything with whatever it names."""

import re

from tree_sitter import Node

from slicelens.ir.builder import LOOP, SWITCH, SWITCH_EXPRESSION
from slicelens.ir.details import Span
from slicelens_grammars.java.lowering import instances, variables
from slicelens_grammars.java.lowering.calls import Invocation, call_method
from slicelens_grammars.java.lowering.frame import Frame, Local, Value
from slicelens_grammars.java.names.members import THROWABLE
from slicelens_grammars.java.names.model import UNKNOWN_TYPE, Class, Method
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.syntax.declarations import CONSTRUCTOR, STATIC
from slicelens_grammars.java.syntax.text import NAME, NAMES, decode, names_in, without_literals

_DECLARES = re.compile(
    rb"(?:^|[;{(])\s*(?:final\s+)?(?!(?:return|throw|new|else|yield|assert|case|do)\b)"
    rb"(" + NAME + rb"(?:\." + NAME + rb")*(?:\s*<[\w$\s,.?<>\[\]]*>)?(?:\s*\[\s*\])*)"
    rb"(?<=[\w$>\]\x80-\xff])[ \t]+(" + NAME + rb")\s*(?:[=;,:]|$)"
)
_LABELLED_JUMP = re.compile(rb"\b(break|continue)\b\s*(" + NAME + rb")?")


def lower_not_understood(frame: Frame, node: Node) -> Value:
    start = node.start_byte
    end = frame.unit.damage.get(start, node.end_byte)
    return lower_opaque(frame, start, end, "This code could not be parsed")


def lower_opaque(frame: Frame, start: int, end: int, reason: str) -> Value:
    builder, text = frame.builder, without_literals(frame.code[start:end]).rstrip()
    span = start - frame.base, min(start - frame.base + max(len(text), 1), frame.unit.length)
    for match in _DECLARES.finditer(text):
        if frame.locals.lookup(decode(match[2])) is None:
            written = decode(match[1])
            type_ = UNKNOWN_TYPE if written == "var" else frame.names.type(written, frame.scope)
            frame.declare(decode(match[2]), type_, assignments=-1)
    words = names_in(text)
    classes = _named_classes(frame, words)
    own, pointers = _reachable(frame, words, classes, span)
    methods = _named_methods(frame, words, classes)
    if methods:
        # One unknown step makes the arguments of the calls, and another uses their results.
        anything = builder.opaque(span, reason, own, pointers)
        builder.function.approximations.pop()
        pointers = [anything, *(_maybe_call(frame, each, anything, span) for each in methods)]
    result = builder.opaque(span, reason, own, pointers)
    builder.statement(span)
    builder.expression(span, result)
    for name in NAMES.finditer(text):
        builder.expression((span[0] + name.start(), span[0] + name.end()), result)
    _maybe_leave(frame, text, words, result, span)
    return result, UNKNOWN_TYPE


def _named_classes(frame: Frame, words: list[str]) -> list[Class]:
    """The classes of the workspace whose members the text may name."""
    names, classes = frame.names, list(instances.enclosing_classes(frame))
    for word in words:
        found = variables.lookup(frame, word)
        type_ = found.type if isinstance(found, Local) else found[0].type if found else None
        for each in (
            type_ or names.simple(word, frame.scope),
            *variables.static_imports(frame, word),
        ):
            declared = names.upper(each).declared if each else None
            if declared and not declared.library:
                classes.append(declared)
    return list(dict.fromkeys(classes))


def _reachable(
    frame: Frame, words: list[str], classes: list[Class], span: Span
) -> tuple[list[int], list[int]]:
    """The variables that the text may assign, and the pointers that it may follow."""
    own, pointers = [], []
    for word in words:
        found = variables.lookup(frame, word)
        if isinstance(found, Local):
            if found.frame is frame:
                own.append(found.variable)
            else:
                pointers.append(instances.read_local(frame, found, span))
        elif found and not found[0].modifiers & STATIC:
            pointers.append(instances.instance_of(frame, found[1]))
        for owner in classes:
            field = frame.names.field(owner, word)
            if field and field.modifiers & STATIC:
                pointers.append(variables.static_field(frame, field, span).base)
    if instances.has_this(frame) and ("this" in words or "super" in words):
        pointers.append(instances.this(frame))
        own += [local.variable for local in (frame.record_fields or {}).values()]
    return own, pointers


def _named_methods(frame: Frame, words: list[str], classes: list[Class]) -> list[Method]:
    methods = []
    for owner in classes:
        constructs = "new" in words and owner.declaration.name in words
        for word in (*words, *([CONSTRUCTOR] if constructs else [])):
            if word == CONSTRUCTOR or frame.names.has_method(owner, word):
                methods += [each.method for each in frame.names.methods_of(owner.type, word, None)]
    return [method for method in dict.fromkeys(methods) if not method.owner.library]


def _maybe_call(frame: Frame, method: Method, anything: int, span: Span) -> int:
    builder, signature = frame.builder, frame.names.signature(method)
    receiver = anything
    if not method.static and instances.has_this(frame):
        receiver = builder.merge((anything, instances.this(frame)))
    arguments = [(anything, each) for each in signature.parameters]
    instance = None if method.constructor and method.owner.record else (receiver, method.owner.type)
    invocation = Invocation(instance, arguments, span, UNKNOWN_TYPE, exact=method.constructor)
    choice, settled = Choice(signature, False), frame.settled
    result = builder.choose(
        anything, span, lambda: call_method(frame, choice, invocation), builder.constant
    )
    frame.settled = settled
    return result


def _maybe_leave(frame: Frame, text: bytes, words: list[str], anything: int, span: Span) -> None:
    builder = frame.builder
    builder.trap((anything,), span, implicit=frame.unknown_failures())
    if "throw" in words or "assert" in words:
        builder.trap((anything,), span, explicit=((THROWABLE,),))
    if "return" in words:
        builder.if_(anything, span, lambda: builder.return_(anything, span))
    yielded = builder.find_target((SWITCH_EXPRESSION,))
    if "yield" in words and yielded and frame.yields:
        builder.write(frame.yields[-1][0], anything, span)
        builder.if_(anything, span, lambda: builder.break_(yielded, span))
    for jump in _LABELLED_JUMP.finditer(text):
        kinds = (LOOP, SWITCH) if jump[1] == b"break" else (LOOP,)
        target = builder.find_target(kinds, decode(jump[2] or b"")) or builder.find_target(kinds)
        if target is not None:
            leave = (
                builder.break_ if jump[1] == b"break" or target.kind != LOOP else builder.continue_
            )
            inside, end = builder.label(), builder.label()
            builder.branch((anything,), (inside, end), span)
            builder.place(inside)
            leave(target, span)
            builder.place(end)
