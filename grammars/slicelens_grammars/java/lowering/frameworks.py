"""What a library with no source and no model may do besides using its arguments.

It finds methods by reflection. A call names *events*, and a class lists its methods under the
events that may run them:

    mapper.writeValueAsString(bill)    `get Bill`               Bill.getGross()
    mapper.readValue(s, Bill.class)    `new Bill`, `set Bill`   Bill(), Bill.setEuros(int)
    context.publishEvent(e)            `PUBLISH`                each method with @EventListener

Where the type of an argument does not tell its class, `get` and `set` alone stand for the accessors
of whichever objects the library was handed.
"""

import re
from collections.abc import Iterator, Sequence

from tree_sitter import Node

from slicelens.ir.details import Call, ExceptionType, TypeDeclaration
from slicelens.ir.function import MAIN
from slicelens_grammars.java.framework_annotations import Occasion, occasions_of
from slicelens_grammars.java.lowering import instances, libraries, proxies
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.lowering.values import lower_class_literal as class_literal
from slicelens_grammars.java.names.dispatch import type_declaration
from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.symbols import (
    MISSING,
    OBJECT,
    STANDARD_PACKAGES,
    TYPE_VARIABLE,
    UNTYPED,
    WILDCARD,
    Class,
    Method,
    Type,
)
from slicelens_grammars.java.syntax.annotations import full_names
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
    ANNOTATED,
    CONSTRUCTOR,
    ENUM,
    PRIVATE,
    PUBLIC,
    STATIC,
)

_CHECKS = re.compile(
    r"(?:check|require|ensure|validate|throw(?:If|Unless)|fail(?:If|Unless))(?:[A-Z]\w*)?"
    r"|not(?:Null|Empty|Blank)\w*|verifyNotNull|assert(?!That|Throws)[A-Z]\w*"
)
_CHECKERS = re.compile(
    r"(?:Asserts?|Args|Checks?|Ensure|Guards?|Preconditions?|Requires?|Validate)\."
)
_CALLS = {
    Occasion.START: re.compile(
        r"(?:new )?\w*(?:Application|Context|Container|Injector|Guice|BeanFactory|Bootstrap|Weld)"
        r"(?:Builder|Initializer)?(?:\.(?:run|start|stop|refresh|close|scan|init\w*|create\w*))?"
        r"|.*\b(?:getBean\w*|getInstance|autowire\w*|inject\w*)"
    ),
    Occasion.PUBLISH: re.compile(
        r".*\b(?:publish|post|fire|emit|send|dispatch|multicast|broadcast|notify|trigger|raise"
        r"|convertAndSend|convertSend|callEvent|commit)(?:[A-Z]\w*)?"
    ),
    Occasion.PERSIST: re.compile(
        r".*\b(?:persist|merge|remove|save|update|delete|flush|commit|find|load|refresh|getResult"
        r"|getSingleResult)\w*"
    ),
}
"""The calls that are such an occasion, by their names."""
_TEST_LIBRARIES = ("org.junit", "org.testng", "junit.")
_RUNNER_LIBRARIES = (*_TEST_LIBRARIES, "org.openjdk")
_RUNS = re.compile(r".*\b(?:run\w*|execute|main)")
_ASSUMES = re.compile(r".*\bassume[A-Z]\w*")
_ONLY_READS = re.compile(
    r".*\b(?:write\w*|toJson\w*|serialize|marshal|dump\w*|valueToTree|render|process|validate\w*"
    r"|assert\w*|is[A-Z]\w*|ok|body|trace|debug|info|warn|error|log|print\w*|toString|format)"
)
"""The calls that use no setter."""
_USES_KEPT = re.compile(r".*\b(?:[gs]et(?:Property|Value)\w*|bind|readValues?)")
"""The calls that use an object which the receiver was given earlier, as a `BeanWrapper`'s do."""
_LAST_CALL = re.compile(rb"[\w.]+\.run\([\w.,\s]*\)\s*;\s*\}")
_GETTER = re.compile(r"(?:get|is)[^a-z]")
_SETTER = re.compile(r"(?:set|with|add)[^a-z]")
_USES_IN_PLACE = ("method_invocation", "binary_expression", "parenthesized_expression")
_CLASS = "java.lang.Class"
_MOST_CLASSES = 60
"""A type whose fields lead to more is taken to lead to all."""


def with_events(frame: Frame, call: Call, owner: Type, values: Sequence[Value]) -> Call:
    """The call, with the events by which a framework may run methods that it was not handed."""
    events = list(_unwritten_callees(frame, call))
    if not call.spares_fields and not _ends_main(frame):
        imported = [] if call.library else _imported(frame.owner)
        if any(libraries.is_reflective(frame, Type(MISSING, each)) for each in imported):
            call = call._replace(reflective=True)
        verbs = ("get",) if _ONLY_READS.fullmatch(call.name) else ("get", "set")
        has_receiver = bool(values) and values[0][1] is owner
        for value in values[has_receiver:]:
            if not libraries.is_lambda(frame, value):
                events += _of_argument(frame, value[1], verbs)
        makes = any(each.startswith("new") for each in events)
        if call.reflective and has_receiver and not makes and _USES_KEPT.fullmatch(call.name):
            call = call._replace(reads_kept=True, writes_kept=".get" not in call.name)
            events += verbs if call.writes_kept else ("get",)
        if call.reflective and any(each.startswith("get ") for each in events):
            events.append("get")  # A serialiser goes by an object's class, which may be a subclass.
        events += [str(key.name) for key, names in _CALLS.items() if names.fullmatch(call.name)]
        if _is_in_launcher(frame):
            events += [str(each.name) for each in _CALLS]
        possible = [call.library] if call.library else [*map(_library, imported)]
        events += possible
        if _RUNS.fullmatch(call.name) and any(e.startswith(_RUNNER_LIBRARIES) for e in possible):
            events.append(str(Occasion.TEST_RUN.name))
    return call._replace(events=tuple(dict.fromkeys(events))) if events else call


def _ends_main(frame: Frame) -> bool:
    """Whether the call is the last statement of `main`, as `SpringApplication.run` mostly is.
    No code of `main` sees what it runs, which then counts as called from outside."""
    function = frame.builder.function
    if function.role != MAIN or not function.statements:
        return False
    start = frame.base + function.statements[-1][0]
    return bool(_LAST_CALL.fullmatch(frame.code, start, frame.base + function.extent[1]))


def _is_in_launcher(frame: Frame) -> bool:
    """`main` is not called from outside at any time, so it sees only what its calls may run."""
    function = instances.member_frame(frame).builder.function
    has_main = "main" in frame.owner.declaration.methods
    return has_main and (function.name.endswith(".main") or not instances.has_this(frame))


def _library(name: str) -> str:
    return ".".join(name.split(".")[:2])


def _imported(owner: Class) -> list[str]:
    """What the file imports from outside the JDK. A call of an unknown class may be of any."""
    file = owner.file.declaration
    static = (name for names in file.static_imports.values() for name in names)
    names = (*file.imports.values(), *(f"{each}.*" for each in file.wildcard_imports), *static)
    return [each for each in names if not each.startswith(STANDARD_PACKAGES)]


def _of_argument(frame: Frame, type_: Type, verbs: tuple[str, ...]) -> Iterator[str]:
    names, declared = frame.names, type_.declared
    token = declared.anonymous_supertype if declared else None
    if type_.name == _CLASS or (token and token.kind == MISSING and token.arguments):
        # `Bill.class` or `new TypeReference<Bill>() {}`: the library may make such objects.
        type_, verbs = next(iter((token or type_).arguments), names.object), ("new", "get", "set")
    reached, is_open = _reachable(names, type_)
    yield from (f"{verb} {each.name}" for each in reached for verb in verbs)
    named = {each.declared for owner in reached for each in _named_types(names, owner)}
    yield from (f"new {each.name}" for each in reached if each in named)
    if is_open:
        yield from verbs
    if "new" in verbs and any(Occasion.START in _occasions(each) for each in reached[:1]):
        yield str(Occasion.START.name)


def events_of_result(frame: Frame, result: Type) -> list[str]:
    """Those of a call that makes such an object."""
    class_ = frame.names.jdk_type(_CLASS)
    return list(_of_argument(frame, Type(class_.kind, _CLASS, class_.declared, (result,)), ()))


def _occasions(owner: Class) -> Occasion:
    return occasions_of(owner.declaration.annotations)


def _reachable(names: Names, type_: Type) -> tuple[list[Class], bool]:
    """The workspace's classes that a type and their fields mention, and whether it may lead to
    objects of any other class too."""
    found: dict[Class, None] = {}
    pending, is_open = [type_], False
    while pending and len(found) <= _MOST_CLASSES:
        each = pending.pop()
        pending += each.arguments
        declared = each.declared
        if declared and not declared.library:
            if declared not in found:
                found[declared] = None
                is_open |= declared.interface or bool(declared.declaration.modifiers & ABSTRACT)
                pending += names.cached(declared.memo, "held types", _held_types, names, declared)
        elif (
            each.kind in (UNTYPED, TYPE_VARIABLE, WILDCARD)
            or each.name == OBJECT
            or (declared and declared.variables and not each.arguments)
        ):
            is_open = True
    return list(found), is_open or bool(pending)


def _named_types(names: Names, owner: Class) -> list[Type]:
    """Those that its annotations name, such as a serialiser, which a library makes for itself."""
    return [names.type(text, owner.scope) for text in owner.declaration.named_classes]


def _held_types(names: Names, owner: Class) -> list[Type]:
    """Those of its instance fields, its annotations, its superclass, and its builders."""
    declaration, superclass = owner.declaration, names.superclass(owner)
    fields = [each for each in declaration.fields.values() if not each.modifiers & STATIC]
    types = [names.type(each.type, owner.scope) for each in fields]
    types += [
        each for each in _named_types(names, owner) if each.declared and not each.declared.library
    ]
    builders = (owner.member_class(name) for name in declaration.classes if "Builder" in name)
    types += [each.raw for each in builders if each]
    if superclass and superclass.name != OBJECT and declaration.kind != ENUM:
        types.append(superclass)
    return [each for each in types if each.kind != TYPE_VARIABLE]


def lower_class_literal(frame: Frame, node: Node, target_type: Type | None) -> Value:
    """The class may reach a library as a `Class<T>` or a `Class<?>`, which is the event `new`."""
    value = class_literal(frame, node, target_type)
    named = value[1].arguments[0].declared
    if named and not named.library and _is_passed_on(frame, node):
        symbols = [
            method.symbol
            for each in _reachable(frame.names, named.raw)[0]
            for method in _methods(each)
            if _verb(method, Occasion.HANDED in occasions_of(method.declaration.annotations))
        ]
        _declare_listeners(frame, "new", symbols)
        if frame.names.has_missing_ancestor(named):
            # The library keeps the instance that it makes, and may use it in any later call.
            callbacks = list(type_declaration(frame.names, named).callbacks)
            for library in dict.fromkeys(map(_library, _imported(named))):
                _declare_listeners(frame, library, callbacks)
    if named and named.interface and _may_be_proxied(frame, named, node):
        proxies.declare_proxy(frame.unit, named)
    return value


def _may_be_proxied(frame: Frame, interface: Class, literal: Node) -> bool:
    """A literal such as `List.class` is common, and counts only in an array of classes."""
    if interface.library:
        return bool(literal.parent and literal.parent.type == "array_initializer")
    return _is_passed_on(frame, literal)


def _is_passed_on(frame: Frame, literal: Node) -> bool:
    """False for the commonest uses of a class literal: a receiver, a lock, and a logger's name."""
    parent = literal.parent
    if parent and parent.type == "argument_list":
        name = parent.parent.child_by_field_name("name") if parent.parent else None
        return not (name and frame.text(name) in ("getLogger", "getLog"))
    return not (parent and parent.type in _USES_IN_PLACE)


def _declare_listeners(frame: Frame, event: str, symbols: list[str]) -> None:
    listeners = tuple((event, each) for each in symbols)
    frame.unit.types.append(
        TypeDeclaration(frame.unit.new_name("found"), (), (), listeners=listeners)
    )


def _methods(owner: Class) -> list[Method]:
    everything = (each for name in owner.declaration.methods for each in owner.methods(name))
    return [each for each in everything if not each.modifiers & ABSTRACT]


def _unwritten_callees(frame: Frame, call: Call) -> list[str]:
    """An event for the methods that Lombok's `@ExtensionMethod` or `@Helper` may mean."""
    if frame.owner.file.declaration.lombok is None:
        return []
    classes = [
        frame.names.type(text, each.scope).declared
        for each in instances.enclosing_classes(frame)
        for text in each.declaration.extensions
    ]
    classes += [each for each in frame.unit.local_classes if each.declaration.modifiers & ANNOTATED]
    name = call.name.rpartition(".")[2]
    methods = [m for each in classes if each and not each.library for m in each.methods(name)]
    if not methods:
        return []
    event = frame.unit.new_name("extension")
    _declare_listeners(frame, event, [each.symbol for each in methods])
    return [event]


def guard_failures(frame: Frame, call: Call) -> tuple[ExceptionType, ...]:
    """What it throws on purpose, if its name says that it checks a precondition. A test's
    assumptions do, since they skip the rest of it in a run that passes. Its assertions do not."""
    is_check = _CHECKS.fullmatch(call.name.rpartition(".")[2]) or _CHECKERS.match(call.name)
    is_guard = is_check and not call.library.startswith(_TEST_LIBRARIES)
    if call.spares_fields or not (is_guard or _ASSUMES.fullmatch(call.name)):
        return ()
    return (frame.names.exception("RuntimeException"),)


def with_listeners(names: Names, owner: Class, declared: TypeDeclaration) -> TypeDeclaration:
    """Add the methods of a class that frameworks find, each under the events that run it."""
    ancestors = [each.declared for each in names.ancestors(owner).values()]
    types = [each.name for each in ancestors if each and not each.library]
    listeners: list[tuple[str, str]] = []
    reflected: list[tuple[str, str]] = []
    callbacks = list(declared.callbacks)
    for method in _methods(owner):
        symbol, occasions = method.symbol, _occasions_of_method(method, declared)
        events = [str(each.name) for each in (*_CALLS, Occasion.TEST_RUN) if each in occasions]
        events += [""] * (Occasion.ANY_TIME in occasions)
        if Occasion.OWN_LIBRARY in occasions:
            events += _libraries_of_annotations(names, method)
        if verb := _verb(method, Occasion.HANDED in occasions or symbol in declared.callbacks):
            events += [f"{verb} {each}" for each in types]
            if verb != "new":
                reflected.append((verb, symbol))
        if Occasion.HANDED in occasions and not (method.constructor or method.static):
            callbacks.append(symbol)
        listeners += [(event, symbol) for event in events]
    return declared._replace(
        callbacks=tuple(dict.fromkeys(callbacks)),
        listeners=tuple(listeners),
        reflected=tuple(reflected),
    )


def _occasions_of_method(method: Method, declared: TypeDeclaration) -> Occasion:
    """A container also constructs its components, and calls what they override of its types."""
    occasions = occasions_of(method.declaration.annotations)
    if Occasion.START in _occasions(method.owner) and method.owner.declaration.kind != ENUM:
        if method.constructor:
            occasions |= Occasion.START
        elif method.symbol in declared.callbacks and not occasions:
            listens = method.declaration.name.startswith(("on", "handle"))
            occasions |= Occasion.START | (Occasion.PUBLISH if listens else Occasion.NEVER)
    return occasions


def _verb(method: Method, is_found: bool) -> str:
    """`get` or `set` for an accessor, and `new` for what else may run on an object that a library
    makes for itself. `is_found` is set if it is annotated or overrides a library's method."""
    declaration, owner = method.declaration, method.owner
    name, arity = declaration.name, len(declaration.parameters)
    if name == CONSTRUCTOR:
        return "" if owner.declaration.kind == ENUM else "new"
    if method.static:
        return "new" if is_found or name in ("valueOf", "fromString", "builder") else ""
    is_component = name in owner.declaration.components
    gives = not arity and declaration.result != "void" and (_GETTER.match(name) or is_component)
    if gives and (is_found or method.modifiers & PUBLIC):
        return "get"
    if arity == 1 and _SETTER.match(name) and not (method.modifiers & PRIVATE and name[0] != "s"):
        return "set" if name[0] == "s" else "new"
    if method.declaration.annotations and is_found:
        return "set" if arity else "get"
    return "new" if is_found or _is_builder(owner) else ""


def _is_builder(owner: Class) -> bool:
    declaration = owner.declaration
    is_marked = any(each.endswith("POJOBuilder") for each in declaration.annotations)
    return is_marked or "Builder" in declaration.name or "build" in declaration.methods


def _libraries_of_annotations(names: Names, method: Method) -> list[str]:
    file = method.owner.file.declaration
    return [
        _library(full)
        for name in method.declaration.annotations
        if names.type(name, method.scope).kind == MISSING
        for full in full_names(name, file)
    ]
