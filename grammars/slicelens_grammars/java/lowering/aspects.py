"""Declares the advice of aspects and interceptors, for the methods that it applies to.

Those methods make two calls by name, which `advice.py` emits: one on entry, and one on leaving.
Each runs all of an around advice, with a join point whose `proceed` only notes that it was called:

    on entry      `result` is unset. The method's body depends on `proceeded`, and on `changed`.
    on leaving    `result` is what the body returned, and the advice gives the final result.

So an advised call leads to one method, however many the pointcut matches.
"""

import re
from typing import Final

from tree_sitter import Node

from slicelens.ir.details import DIRECT, GLOBAL, Call, Cell, Place, TypeDeclaration
from slicelens.ir.function import PRIVATE, RESULT_VARIABLE, Function
from slicelens_grammars.java.lowering import pointcuts
from slicelens_grammars.java.lowering.frame import Frame, UnitState
from slicelens_grammars.java.lowering.values import element_cell, new_array
from slicelens_grammars.java.names.symbols import OBJECT, Method
from slicelens_grammars.java.syntax.annotations import annotations_of
from slicelens_grammars.java.syntax.declarations import MethodDeclaration
from slicelens_grammars.java.syntax.headers import erased, parameters_of, text_of

ENTER: Final = "<enter>"
LEAVE: Final = "<leave>"
SKIPPED: Final = ("<skipped>",)
"""What the call on entry throws if the body is not to run."""

_PHASES: Final = {
    "Before": (ENTER,),
    "After": (LEAVE,),
    "AfterReturning": (LEAVE,),
    "AfterThrowing": (LEAVE,),
    "Around": (ENTER, LEAVE),
    "AroundInvoke": (ENTER, LEAVE),
}
_OF_INTERFACES: Final = {
    "invoke": ("MethodInvocation", "Around"),
    "before": ("Method", "Before"),
    "afterReturning": ("Method", "After"),
    "afterThrowing": ("Method", "After"),
}
"""By the name of the method: the type of a parameter, and the annotation that it is like."""
_JOIN_POINTS: Final = (
    "org.aspectj.lang.ProceedingJoinPoint",
    "org.aspectj.lang.JoinPoint",
    "org.aopalliance.intercept.MethodInvocation",
    "jakarta.interceptor.InvocationContext",
    "javax.interceptor.InvocationContext",
)
_GETTERS: Final = ("getArgs/0", "getArguments/0", "getParameters/0")
_CHANGERS: Final = ("proceed/1", "setParameters/1")
_CELL: Final = Cell(pointer=True)


def phases_by_signature(method: MethodDeclaration) -> tuple[str, ...]:
    """Those of a method that implements an interface for advice, and so has no pointcut."""
    if method.name not in _OF_INTERFACES:
        return ()
    needed, kind = _OF_INTERFACES[method.name]
    return _PHASES[kind] if any(each.endswith(needed) for each in method.parameters) else ()


def declare_advice(unit: UnitState, method: Method, node: Node) -> None:
    """If the method is advice, emit the functions that run it and the class of its join points."""
    declaration = method.declaration
    phases = phases_by_signature(declaration)
    for each in annotations_of(node, unit.code) if declaration.annotations else ():
        # JUnit 4 has `@Before` and `@After` too, with no arguments.
        if each.simple_name in _PHASES and (each.arguments or each.simple_name == "AroundInvoke"):
            phases = _PHASES[each.simple_name]
    if not phases:
        return
    listed = parameters_of(node.child_by_field_name("parameters"), unit.code)
    types = {text_of(each.name, unit.code): erased(each.type) for each in listed}
    pattern = pointcuts.translate(unit.names, method.owner, declaration.pointcut, types)
    advice = _Advice(unit, method, len(phases) > 1, text_of(node, unit.code))
    unit.types.append(
        TypeDeclaration(
            advice.join_point,
            (*_JOIN_POINTS, OBJECT),
            advice.join_point_methods(),
            inherits_state=False,
            interceptors=tuple((phase + pattern, advice.runner(phase)) for phase in phases),
        )
    )


class _Advice:
    def __init__(self, unit: UnitState, method: Method, is_around: bool, text: str) -> None:
        self._unit = unit
        self._method = method
        self._is_around = is_around
        self._may_change = is_around and bool(
            re.search(r"\b(?:getArguments|getParameters)\b", text)
        )
        """It may assign to the very array that the method's arguments are taken from."""
        self.join_point = unit.new_name("JoinPoint")

    def _open(self, parameters: int) -> tuple[Frame, list[int]]:
        owner, name = self._method.owner, self._method.declaration.name
        symbol, name = self._unit.new_name("advice"), f"the join point of {name}"
        function = Function(symbol, name, PRIVATE, (0, 0), synthetic=True)
        frame = Frame(self._unit, function, owner, owner.scope)
        return frame, [frame.builder.parameter() for _ in range(parameters)]

    def _address(self, frame: Frame, name: str) -> int:
        return frame.builder.address(Place(f"{self.join_point}.{name}", GLOBAL, constant=True))

    def _get(self, frame: Frame, name: str) -> int:
        return frame.builder.load(self._address(frame, name), _CELL)

    def _set(self, frame: Frame, name: str, value: int) -> None:
        frame.builder.store(self._address(frame, name), _CELL, value)

    def _finish(self, frame: Frame, result: int) -> str:
        frame.builder.write(RESULT_VARIABLE, result)
        return frame.builder.finish().symbol

    def join_point_methods(self) -> tuple[tuple[str, str], ...]:
        frame, _ = self._open(1)
        getter = self._finish(frame, self._get(frame, "arguments"))
        frame, _ = self._open(1)
        target = self._finish(frame, frame.builder.foreign())
        frame, _ = self._open(1)
        self._set(frame, "proceeded", frame.builder.constant())
        proceed = self._finish(frame, self._get(frame, "result"))
        frame, (_, array) = self._open(2)
        self._set(frame, "proceeded", frame.builder.constant())
        self._set(
            frame, "changed", frame.builder.load(array, element_cell(frame.names.object, None))
        )
        changer = self._finish(frame, self._get(frame, "result"))
        return (
            ("proceed/0", proceed),
            ("getTarget/0", target),
            ("getThis/0", target),
            *[(each, getter) for each in _GETTERS],
            *[(each, changer) for each in _CHANGERS],
        )

    def runner(self, phase: str) -> str:
        """A function of the receiver or any argument, and of the result. All that the advice may
        get hold of is passed as a foreign pointer, or the methods' results would be mixed up."""
        frame, (given, result) = self._open(2)
        builder, names = frame.builder, frame.names
        given, result = (builder.foreign((builder.escape(each),)) for each in (given, result))
        array = new_array(frame, names.object, [given], ())
        self._set(frame, "arguments", array)
        self._set(frame, "result", result)
        for name in ("proceeded", "changed"):
            self._set(frame, name, builder.constant())
        operands = [] if self._method.static else [builder.foreign()]
        for each in self._method.declaration.parameters:
            if any(name.endswith(f".{erased(each).rpartition('.')[2]}") for name in _JOIN_POINTS):
                operands.append(builder.allocate(self.join_point))
            else:
                operands.append(builder.merge((given, result)))
        returned = builder.call(Call(DIRECT, self._method.symbol), operands)
        if not self._is_around:
            return self._finish(frame, builder.constant())
        if phase == LEAVE:
            return self._finish(frame, returned)
        builder.trap((self._get(frame, "proceeded"),), explicit=(SKIPPED,))
        changed = [self._get(frame, "changed")]
        if self._may_change:
            changed.append(builder.load(array, element_cell(names.object, None)))
        return self._finish(frame, builder.merge(changed))
