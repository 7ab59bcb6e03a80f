"""Lowers text that did not parse, by assuming that it may do anything with whatever it names.

For `total = add(x,` that is: read and write `total` and `x` and all that they reach, call any `add`
of a class in reach, and throw. One *opaque* node of the IR stands for the unknown step.
"""

import re
from collections.abc import Iterator

from tree_sitter import Node

from slicelens.ir.builder import LOOP, SWITCH, SWITCH_EXPRESSION, Catch
from slicelens.ir.details import Span
from slicelens_grammars.java.lowering import instances, lambdas, variables
from slicelens_grammars.java.lowering.calls import Invocation, call_method
from slicelens_grammars.java.lowering.frame import Frame, Local, Value
from slicelens_grammars.java.names.members import THROWABLE
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.names.symbols import OBJECT, UNKNOWN_TYPE, Class, Method, Type
from slicelens_grammars.java.syntax.declarations import CONSTRUCTOR, STATIC
from slicelens_grammars.java.syntax.text import NAME, NAMES, decode, names_in, without_literals

_DECLARES = re.compile(
    rb"(?:^|[;{(])\s*(?:final\s+)?(?!(?:return|throw|new|else|yield|assert|case|do)\b)"
    rb"(" + NAME + rb"(?:\." + NAME + rb")*(?:\s*<[\w$\s,.?<>\[\]]*>)?(?:\s*\[\s*\])*)"
    rb"(?<=[\w$>\]\x80-\xff])[ \t]+(" + NAME + rb")\s*(?:[=;,:]|$)"
)
"""A type and a name, in what looks like the declaration of a variable."""
_DOTTED = re.compile(NAME + rb"(?:\s*\.\s*" + NAME + rb")+")
_RUNS_LATER = re.compile(rb"->|::|(?<![.\w$])(?:class|record)\s+\w")
"""The start of a lambda, a method reference or a local class."""
_CLASS_BODY = re.compile(rb"\)\s*\{")
_MAX_NAME_PARTS = 16
_IMPLICIT_CALLS = ("toString", "equals", "hashCode", "close", "iterator")
_LABELLED_JUMP = re.compile(rb"\b(break|continue)\b\s*(" + NAME + rb")?")


def lower_unparsed(frame: Frame, node: Node) -> Value:
    start = node.start_byte
    end = frame.unit.damage.get(start, node.end_byte)
    return lower_opaque(frame, start, end, "This code could not be parsed")


def lower_opaque(frame: Frame, start: int, end: int, reason: str) -> Value:
    """Lower a span of the file from its words alone. `reason` is shown to the user."""
    builder, text = frame.builder, without_literals(frame.code[start:end]).rstrip()
    span = start - frame.base, min(start - frame.base + max(len(text), 1), frame.unit.length)
    for match in _DECLARES.finditer(text):
        if frame.locals.lookup(decode(match[2])) is None:
            written = decode(match[1])
            type_ = UNKNOWN_TYPE if written == "var" else frame.names.type(written, frame.scope)
            frame.declare(decode(match[2]), type_, assignments=-1)
    words, made = names_in(text), []
    if _RUNS_LATER.search(text) or ("new" in words and _CLASS_BODY.search(text)):
        made.append(
            lambdas.any_function(
                frame,
                span,
                lambda inner, given: _emit_deferred_body(inner, text, words, span, given),
            )
        )
    result = _emit_effects(frame, text, words, span, made)
    builder.approximate(span, reason)
    builder.statement(span)
    builder.expression(span, result)
    for name in NAMES.finditer(text):
        builder.expression((span[0] + name.start(), span[0] + name.end()), result)
    _maybe_complete_abruptly(frame, text, words, result, span)
    return result, UNKNOWN_TYPE


def _emit_deferred_body(
    frame: Frame, text: bytes, words: list[str], span: Span, arguments: int
) -> int:
    """A lambda or a class in the text may run any of it, whenever it is called."""
    result = _emit_effects(frame, text, words, span, [arguments])
    _maybe_complete_abruptly(frame, text, words, result, span)
    return result


def _emit_effects(frame: Frame, text: bytes, words: list[str], span: Span, given: list[int]) -> int:
    """Emit all reads, writes and calls that the text may make. `given` are further pointers."""

    def step(pointers: list[int]) -> int:
        result = frame.builder.opaque(span, "", own, pointers)
        frame.builder.function.approximations.pop()
        return result

    classes = _named_classes(frame, text, words)
    if "var" in words:
        frame.unit.var_candidates = classes
    own, pointers = _reachable(frame, words, classes, span)
    pointers += given
    if "new" in words or given:
        # The library calls the overriding methods of the objects that it is given.
        made = [each for each in classes if each.declaration.name in words and not each.record]
        pointers += [frame.builder.allocate(each.name, span) for each in made]
    methods = _named_methods(frame, words, classes)
    if methods:
        # One opaque node makes the arguments of the calls, and another uses their results.
        anything = step(pointers)
        pointers = [anything, *(_maybe_call(frame, each, anything, span) for each in methods)]
        # A library that is given a lambda may catch what it throws.
        if given or "catch" in words or "finally" in words:
            pointers.append(_maybe_catch(frame, words, methods, anything, span))
    result = step(pointers)
    if b"=" in text:
        _maybe_assign_fields(frame, words, result, span)
    return result


def _maybe_assign_fields(frame: Frame, words: list[str], anything: int, span: Span) -> None:
    """Store to each named field of `this`. For an object that comes from outside, the points-to
    analysis learns what a field holds only from explicit stores."""
    for word in words if instances.has_this(frame) else ():
        field = frame.names.field(frame.owner, word)
        if field and field.pointer and not (field.modifiers & STATIC or field.owner.record):
            receiver = instances.this(frame), frame.owner.type
            location = variables.instance_field(frame, receiver, field, span)
            old = variables.read(frame, location)[0]
            variables.write(frame, location, frame.builder.merge((old, anything)), ())


def _maybe_catch(
    frame: Frame, words: list[str], methods: list[Method], anything: int, span: Span
) -> int:
    """The exception that the text may catch from the methods. They are also called outside this
    `try`, so the exception may propagate as well."""
    builder = frame.builder
    errors = [(f"java.lang.{word}",) for word in words if word.endswith("Error")]
    thrown = builder.variable()
    builder.write(thrown, anything)
    catch = Catch(((THROWABLE,), *errors), lambda cause: builder.write(thrown, cause, span))
    builder.try_catch(
        lambda: [_maybe_call(frame, each, anything, span) for each in methods], [catch]
    )
    return builder.read(thrown)


def _named_classes(frame: Frame, text: bytes, words: list[str]) -> list[Class]:
    """The classes of the workspace whose members the text may name."""
    classes = list(dict.fromkeys([*instances.enclosing_classes(frame), *frame.unit.var_candidates]))
    seen, known = set(classes), set(words)

    def add(type_: Type | None) -> None:
        if type_ is not None:
            declared = frame.names.upper_bound(type_).declared
            if declared and not declared.library and declared not in seen:
                seen.add(declared)
                classes.append(declared)
            for argument in type_.arguments:
                add(argument)

    for type_ in _named_types(frame, text, words):
        add(type_)
    # The list grows, as in `a.b().c` each member leads to the class of the next.
    for owner in classes:
        for word in words:
            if field := frame.names.field(owner, word):
                add(field.type)
            if frame.names.has_method(owner, word):
                for signature in frame.names.methods_of(owner.type, word, None):
                    add(signature.result)
        for name in sorted(known.intersection(owner.declaration.classes)):
            add(frame.names.resolve_name((name,), owner.scope))
    return classes


def _named_types(frame: Frame, text: bytes, words: list[str]) -> Iterator[Type | None]:
    names = frame.names
    for word in words:
        found = variables.lookup(frame, word)
        yield found.type if isinstance(found, Local) else found[0].type if found else None
        yield names.resolve_simple_name(word, frame.scope)
        yield from variables.static_imports(frame, word)
    for dotted in dict.fromkeys(_DOTTED.findall(text)):
        parts = tuple(map(decode, NAMES.findall(dotted)))[:_MAX_NAME_PARTS]
        for end in range(2, len(parts) + 1):
            if parts[end - 1][0].isupper():
                yield names.resolve_name(parts[:end], frame.scope)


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
    if instances.has_this(frame) and any(_means_this(frame, word) for word in words):
        pointers.append(instances.this(frame))
        own += [local.variable for local in (frame.record_fields or {}).values()]
    return own, pointers


def _means_this(frame: Frame, word: str) -> bool:
    """Whether the word may use `this` in a way that `_named_methods` does not cover: as a
    keyword, or as a method inherited from a library or a missing class."""
    classes = list(instances.enclosing_classes(frame))
    if word in ("this", "super") or any(map(frame.names.has_missing_ancestor, classes)):
        return True
    return any(
        signature.method.owner.library and signature.method.owner.name != OBJECT
        for owner in classes
        if frame.names.has_method(owner, word)
        for signature in frame.names.methods_of(owner.type, word, None)
    )


def _named_methods(frame: Frame, words: list[str], classes: list[Class]) -> list[Method]:
    methods = []
    for owner in classes:
        constructs = "new" in words and owner.declaration.name in words
        for word in (*words, *_IMPLICIT_CALLS, *([CONSTRUCTOR] if constructs else [])):
            if word == CONSTRUCTOR or frame.names.has_method(owner, word):
                methods += [each.method for each in frame.names.methods_of(owner.type, word, None)]
    return [method for method in dict.fromkeys(methods) if not method.owner.library]


def _maybe_call(frame: Frame, method: Method, anything: int, span: Span) -> int:
    builder, signature = frame.builder, frame.names.signature(method)
    receiver = anything
    if not method.static and instances.has_this(frame):
        around = [
            instances.instance_of(frame, each)
            for each in instances.enclosing_classes(frame)
            if method.owner.name in frame.names.ancestors(each)
        ]
        receiver = builder.merge((anything, *around))
    arguments = [(anything, each) for each in signature.parameters]
    instance = None if method.constructor and method.owner.record else (receiver, method.owner.type)
    invocation = Invocation(instance, arguments, span, UNKNOWN_TYPE, non_virtual=method.constructor)
    choice, facts = Choice(signature, False), frame.facts
    result = builder.choose(
        anything, span, lambda: call_method(frame, choice, invocation), builder.constant
    )
    frame.facts = facts
    return result


def _maybe_complete_abruptly(
    frame: Frame, text: bytes, words: list[str], anything: int, span: Span
) -> None:
    """Emit each `throw`, `return`, `yield`, `break` and `continue` that the text may make."""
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
