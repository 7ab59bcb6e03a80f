"""What a framework wraps around a method's body: advice, a cache, and methods that it names."""

import re
from collections.abc import Callable, Sequence
from typing import Final

from tree_sitter import Node

from slicelens.ir.builder import Catch
from slicelens.ir.details import DIRECT, GLOBAL, UNKNOWN, VIRTUAL, Call, Cell, Place, Span
from slicelens_grammars.java.framework_annotations import Occasion, is_test, occasions_of
from slicelens_grammars.java.lowering import instances, pointcuts
from slicelens_grammars.java.lowering.aspects import ENTER, LEAVE, SKIPPED, phases_by_signature
from slicelens_grammars.java.lowering.frame import NO_VALUE, Frame, Local
from slicelens_grammars.java.names.members import THROWABLE
from slicelens_grammars.java.names.symbols import VOID, Method
from slicelens_grammars.java.syntax.annotations import Annotation, annotations_of
from slicelens_grammars.java.syntax.declarations import (
    ANNOTATED,
    GENERATED,
    PRIVATE,
    SEES_FAILURES,
    STATIC,
)
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.headers import Parameter

_CACHES: Final = ("Cacheable", "CachePut", "CacheEvict", "Caching", "CacheResult", "CacheRemove")
_CACHE_CELL: Final = Cell(exact=False, pointer=True)
_PROVIDERS: Final = (
    "DataProvider",
    "DataPoint",
    "DataPoints",
    "Parameters",
    "Provide",
    "ModelAttribute",
)
"""The annotations of methods that give the arguments for others of their class."""


def around(
    frame: Frame, method: Method, node: Node, listed: Sequence[Parameter], body: Callable[[], None]
) -> None:
    """Emit the body, and all that is around it."""
    is_advised = not method.constructor and _may_be_advised(frame, method)
    is_called = method.constructor or Occasion.ANY_TIME in occasions_of(
        method.declaration.annotations
    )
    providers = _annotated(frame, method, _PROVIDERS) if listed and is_called else []
    if not (is_advised or providers or method.declaration.annotations):
        body()
        return
    found = (frame.locals.lookup(frame.text(each.name)) for each in listed)
    wrapper = _Wrapper(frame, method, list(filter(None, found)))
    for provider in providers:
        wrapper.take_arguments_from(provider, frame.span(listed[0].name))
    if is_called and not (method.constructor or method.static):
        for provider in _annotated(frame, method, ("Parameters",)):
            wrapper.take_fields_from(provider, frame.span(child(node, "name")))
    for annotation in annotations_of(node, frame.code):
        wrapper.add(annotation)
    wrapper.emit(body, pointcuts.describe(frame.names, method) if is_advised else "")


def _annotated(frame: Frame, method: Method, annotations: tuple[str, ...]) -> list[Method]:
    """The other methods of its class that have one of the annotations."""
    owner = method.owner

    def find() -> list[Method]:
        everything = (each for name in owner.declaration.methods for each in owner.methods(name))
        return [
            each
            for each in everything
            if any(name.rpartition(".")[2] in annotations for name in each.declaration.annotations)
        ]

    return [
        each for each in frame.names.cached(owner.memo, annotations, find) if each is not method
    ]


def _may_be_advised(frame: Frame, method: Method) -> bool:
    """Any method could be, but the calls cost time, so there must be some sign of an aspect, or
    of a container whose proxy could stand before the method."""
    own, owner = method.declaration.annotations, method.owner
    has_sign = frame.unit.aspect_files or owner.file.declaration.has_aspect
    if not has_sign and not (own or owner.declaration.annotations):
        return False
    if method.modifiers & GENERATED or (not has_sign and method.modifiers & (STATIC | PRIVATE)):
        return False
    is_aspect = any(each.endswith("Aspect") for each in owner.declaration.annotations)
    is_interceptor = phases_by_signature(method.declaration) or "AroundInvoke" in "".join(own)
    return not (is_aspect or is_interceptor or is_test(own))


def _advice_sees_failures(frame: Frame, description: str) -> bool:
    names, file = frame.names, frame.owner.file
    files = [names.index.scope(path).file for path in frame.unit.aspect_files]
    pending = [
        each
        for found in (file, *files)
        if found.declaration.has_aspect
        for each in found.classes.values()
    ]
    while pending:
        owner = pending.pop()
        pending += filter(None, map(owner.member_class, owner.declaration.classes))
        for each in (
            each for overloads in owner.declaration.methods.values() for each in overloads
        ):
            if each.modifiers & SEES_FAILURES and re.match(
                pointcuts.translate(names, owner, each.pointcut, {}), description
            ):
                return True
    return False


class _Wrapper:
    def __init__(self, frame: Frame, method: Method, parameters: list[Local]) -> None:
        self._frame = frame
        self._builder = builder = frame.builder
        self._method = method
        self._parameters = parameters
        values = [builder.read(each.variable) for each in parameters]
        self._given = builder.merge(
            values if frame.receiver == NO_VALUE else [frame.receiver, *values]
        )
        self._caches: list[tuple[int, Span]] = []
        self._fallbacks: list[tuple[Method, Span]] = []
        self._makes_bean = False
        self._lifecycle: list[tuple[str, Span]] = []
        """The methods that a container calls on the bean which this one makes."""
        self._description = ""

    def add(self, annotation: Annotation) -> None:
        span = self._frame.span(annotation.node)
        if annotation.simple_name in _CACHES:
            for name in annotation.strings("value", "cacheNames", "cacheName", "evict", "put") or [
                ""
            ]:
                place = Place(f"<cache> {name}", GLOBAL, constant=True)
                self._caches.append((self._builder.address(place), span))
        if annotation.simple_name in ("Bean", "Provides", "Produces"):
            self._makes_bean = True
            names = annotation.strings("initMethod", "destroyMethod")
            if annotation.simple_name == "Bean" and "destroyMethod" not in annotation.arguments:
                names = [*names, "close", "shutdown"]  # Spring infers these.
            self._lifecycle += [(name, span) for name in names if name.isidentifier()]
            return
        for other in self._named_methods(annotation):
            if is_test(self._method.declaration.annotations):
                self.take_arguments_from(other, span)
            else:
                self._fallbacks.append((other, span))

    def take_arguments_from(self, provider: Method, span: Span) -> None:
        self._replace_parameters(self._provided(provider, span))

    def take_fields_from(self, provider: Method, span: Span) -> None:
        """A parameterised test may get its data in annotated fields instead."""
        frame, owner = self._frame, self._method.owner
        fields = filter(None, (frame.names.field(owner, name) for name in owner.declaration.fields))
        injected = [each for each in fields if each.modifiers & (ANNOTATED | STATIC) == ANNOTATED]
        value = self._provided(provider, span) if injected else NO_VALUE
        for each in injected:
            cell = instances.field_cell(frame, each)._replace(exact=False)
            self._builder.store(frame.receiver, cell, value, span)

    def _provided(self, provider: Method, span: Span) -> int:
        """The framework unpacks the result in some way, which is a call of unseen code."""
        call = Call(UNKNOWN, f"the caller of {provider.declaration.name}", library="providers")
        return self._builder.call(call, (self._call(provider, span),), span)

    def _named_methods(self, annotation: Annotation) -> list[Method]:
        """Those that give a test its arguments, or that stand in for a method which fails."""
        owner, kind = self._method.owner, annotation.simple_name
        texts = annotation.strings(
            *[key for key in annotation.arguments if "Method" in key] or ["method"]
        )
        if kind == "MethodSource":
            texts = annotation.strings() or [self._method.declaration.name]
        found = []
        for text in texts:
            qualifier, _, name = text.partition("(")[0].rpartition("#")
            named = (
                self._frame.names.type(qualifier.replace("$", "."), owner.scope).declared
                if qualifier
                else owner
            )
            found += (
                [e.method for e in self._frame.names.methods_of(named.type, name, None)]
                if named
                else []
            )
        if kind == "Retryable":
            found += _annotated(self._frame, self._method, ("Recover",))
        return [each for each in found if each is not self._method and not each.owner.library]

    def _call(self, other: Method, span: Span) -> int:
        builder = self._builder
        operands = [
            builder.foreign((builder.escape(self._given),)) for _ in other.declaration.parameters
        ]
        if not other.static:
            operands.insert(0, builder.foreign())
        return builder.call(Call(DIRECT, other.symbol), operands, span)

    def _replace_parameters(self, value: int) -> None:
        builder = self._builder
        for each in self._parameters:
            new = value if each.type.pointer else builder.compute((value,))
            builder.write(each.variable, builder.merge((builder.read(each.variable), new)))

    def emit(self, body: Callable[[], None], description: str) -> None:
        """With no `description`, no advice applies."""
        frame, builder, self._description = self._frame, self._builder, description
        if not (description or self._caches or self._fallbacks or self._makes_bean):
            body()
            return
        frame.on_return, outer = self._leave, builder.handler
        if description:
            skipped = Catch((SKIPPED,), lambda _: builder.return_(self._leave(None), ()))
            builder.try_catch(
                lambda: self._replace_parameters(self._advise(ENTER, None)), [skipped]
            )
        if self._caches:
            held = [builder.load(cache, _CACHE_CELL, span) for cache, span in self._caches]
            hit = builder.compute((self._given, *held))
            builder.if_(hit, (), lambda: builder.return_(self._leave(builder.merge(held)), ()))
        # Failures that are not written count only where they are caught.
        catches = bool(description) and _advice_sees_failures(frame, description)
        handler = builder.add_handler(((THROWABLE,),), cleanup=not (catches or self._fallbacks))
        end = builder.label()
        body()
        builder.handler = outer
        if frame.result_type is VOID:
            self._leave(None)
        builder.goto(end)
        thrown = builder.enter_handler(handler)
        for other, span in self._fallbacks:
            self._fall_back(other, span)
        if description:
            recovered = self._advise(LEAVE, thrown)
            if catches:
                builder.if_(builder.constant(), (), lambda: builder.return_(recovered, ()))
        builder.rethrow(handler, thrown)
        builder.place(end)

    def _fall_back(self, other: Method, span: Span) -> None:
        builder = self._builder
        builder.if_(
            builder.constant(),
            (),
            lambda: builder.return_(self._leave(self._call(other, span)), ()),
        )

    def _advise(self, phase: str, result: int | None) -> int:
        call = Call(DIRECT, phase + self._description, modelled=True, intercepted=True)
        builder = self._builder
        return builder.call(call, (self._given, builder.constant() if result is None else result))

    def _leave(self, result: int | None) -> int | None:
        builder, type_ = self._builder, self._frame.result_type
        if result is not None and self._makes_bean:
            builder.escape(result)
            for name, span in self._lifecycle:
                builder.call(Call(VIRTUAL, f"{name}/0", modelled=True), (result,), span)
        for cache, span in self._caches:
            value = builder.constant() if result is None else result
            builder.store(cache, _CACHE_CELL, value, span, (self._given,))
        if not self._description:
            return result
        advised = self._advise(LEAVE, result)
        if type_ is None or type_ is VOID:
            return None
        advised = advised if type_.pointer else builder.compute((advised,))
        return advised if result is None else builder.merge((result, advised))
