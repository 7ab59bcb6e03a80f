"""Methods, constructors and initialisers."""

from tree_sitter import Node

from slicelens.ir import function as roles
from slicelens.ir.details import Tokens
from slicelens.ir.function import RESULT_VARIABLE, Function
from slicelens_grammars.java.lowering import (
    advice,
    aspects,
    constructors,
    instances,
    lombok,
    variables,
)
from slicelens_grammars.java.lowering.arguments import lower_arguments
from slicelens_grammars.java.lowering.calls import Invocation, call_chosen, call_unresolved
from slicelens_grammars.java.lowering.frame import NO_VALUE, Frame, Local, UnitState, brackets
from slicelens_grammars.java.lowering.new_expressions import create
from slicelens_grammars.java.names.symbols import VOID, Class, Method
from slicelens_grammars.java.syntax.declarations import (
    ANNOTATED,
    CONSTRUCTOR,
    ENUM,
    PRIVATE,
    STATIC,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.headers import parameters_of, text_of
from slicelens_grammars.java.syntax.lombok.subject import moved_initialiser
from slicelens_grammars.java.syntax.reader import CodeMember


def open_method(unit: UnitState, method: Method, node: Node | None) -> Frame:
    """A frame with `this` declared. A method without a node is one that the compiler adds."""
    owner, declaration = method.owner, method.declaration
    name = owner.declaration.name + ("" if method.constructor else f".{declaration.name}")
    extent = (node.start_byte - unit.base, node.end_byte - unit.base) if node else (0, 0)
    function = Function(method.symbol, name, _role(method), extent, synthetic=node is None)
    frame = Frame(unit, function, owner, method.scope)
    frame.caught = unit.names.thrown(method)
    if method.constructor and owner.record:
        frame.this = Local(frame, "this", owner.type, NO_VALUE)
    elif not method.static:
        frame.declare_this()
    if not method.constructor:
        frame.result_type = unit.names.signature(method).result
    return frame


def is_main(method: MethodDeclaration) -> bool:
    launches = method.signature.replace("java.lang.", "") in ("main()", "main(String[])")
    return launches and method.result == "void"


def _role(method: Method) -> int:
    """Who may call the method. A framework may call an annotated one even if it is private."""
    declaration, owner = method.declaration, method.owner
    if method.static and is_main(declaration):
        return roles.MAIN
    hidden = method.modifiers & PRIVATE or (method.constructor and owner.declaration.kind == ENUM)
    return roles.PRIVATE if hidden and not method.modifiers & ANNOTATED else roles.EXPORTED


def lower_method(unit: UnitState, owner: Class, member: CodeMember) -> None:
    node, body = member.node, child(member.node, "body")
    method = next(
        m for m in owner.methods(member.name) if m.declaration.signature == member.signature
    )
    frame = open_method(unit, method, node)
    builder, types = frame.builder, unit.names.signature(method).parameters
    start, end = frame.span(node)
    opening = body.start_byte - frame.base
    builder.structure((start, end), (start, opening + 1, end - 1, end))
    compact = owner.record and node.type == "compact_constructor_declaration"
    header = node.parent.parent if compact and node.parent else node
    parameters = parameters_of((header or node).child_by_field_name("parameters"), frame.code)
    if compact:
        for name, type_ in zip(owner.declaration.components, types, strict=True):
            variable = frame.declare(name, type_).variable
            builder.write(variable, builder.parameter(pointer=type_.pointer))
    else:
        for parameter, type_ in zip(parameters, types, strict=True):
            frame.declare_parameter(parameter.name, type_)
    frame.may_overflow_stack()
    statements = body.named_children
    if method.constructor:
        statements = _begin_constructor(frame, statements, compact)
    lombok.enter_method(frame, node, parameters)
    advice.around(frame, method, node, parameters, lambda: frame.statements(statements))
    if frame.record_fields is not None:
        builder.write(RESULT_VARIABLE, instances.this(frame))
    function = builder.finish()
    aspects.declare_advice(unit, method, node)
    if frame.result_type is not VOID:
        # The name in the header is a criterion that stands for the result.
        exit_node = len(function.ops) - 1
        builder.expression(frame.span(child(node, "name")), exit_node)


def _begin_constructor(frame: Frame, statements: list[Node], compact: bool) -> list[Node]:
    """Lower all up to the explicit or implicit `this(...)` or `super(...)`. Returns the rest."""
    owner = frame.owner
    if owner.record:
        frame.record_fields = {}
        for name in owner.declaration.components:
            field = frame.names.field(owner, name)
            assert field is not None
            parameter = frame.locals.lookup(name) if compact else None
            frame.record_fields[name] = parameter or frame.new_local(name, field.type)
    for position, statement in enumerate(statements):
        if found := _constructor_call(frame, statement):
            frame.statements(statements[:position])
            _call_other_constructor(frame, statement, *found)
            return statements[position + 1 :]
    call_super(frame, None, (), None)
    return statements


def _constructor_call(frame: Frame, statement: Node) -> tuple[Node, Node] | None:
    """The call and its keyword. After other statements, the grammar sees the call of a method."""
    if statement.has_error:
        return None
    if statement.type == "explicit_constructor_invocation":
        return statement, child(statement, "constructor")
    call = statement.children[0] if statement.type == "expression_statement" else statement
    name = call.child_by_field_name("name") if call.type == "method_invocation" else None
    return (call, name) if name and frame.text(name) in ("this", "super") else None


def _call_other_constructor(frame: Frame, statement: Node, call: Node, keyword: Node) -> None:
    extent, argument_list = frame.span(statement), child(call, "arguments")
    frame.builder.statement(extent)
    start, end = frame.span(argument_list)
    tokens = (frame.span(keyword)[0], start + 1, end - 1, end)
    frame.builder.structure(extent, tokens + frame.punctuation(call) + (extent[1] - 1, extent[1]))
    if frame.text(keyword) == "this":
        node = _call_this(frame, argument_list, tokens)
    else:
        outer = call.child_by_field_name("object")
        node = call_super(frame, argument_list, tokens, frame.value(outer)[0] if outer else None)
    frame.builder.expression((extent[0], end), node)


def _call_this(frame: Frame, argument_list: Node, tokens: Tokens) -> int:
    owner, builder = frame.owner, frame.builder
    candidates = frame.names.methods_of(owner.type, CONSTRUCTOR, argument_list.named_child_count)
    values, (choices, certain), _ = lower_arguments(frame, argument_list, candidates)
    receiver = None if owner.record else (frame.receiver, owner.type)
    invocation = Invocation(receiver, values, tokens, owner.type if owner.record else VOID, True)
    if certain:
        result = call_chosen(frame, choices, invocation)
    else:
        result = call_chosen(
            frame,
            choices,
            invocation,
            lambda: call_unresolved(frame, "this", owner.type, invocation),
        )
    for name, local in (frame.record_fields or {}).items():
        builder.write(local.variable, instances.component(frame, owner, result, name))
    return result


def call_super(frame: Frame, argument_list: Node | None, tokens: Tokens, outer: int | None) -> int:
    """Run the superclass's constructor and then this class's instance initialisers."""
    owner, superclass = frame.owner, frame.names.superclass(frame.owner)
    if owner.record or superclass is None:
        return frame.builder.constant(tokens)
    constructors.run_initialisers(frame, owner, frame.receiver, constants=True)
    arity = argument_list.named_child_count if argument_list else 0
    candidates = frame.names.methods_of(superclass, CONSTRUCTOR, arity)
    values, selection, _ = lower_arguments(frame, argument_list, candidates)
    declared = superclass.declared
    if outer is None and declared and declared.inner and declared not in frame.unit.local_classes:
        outer = _outer_of_superclass(frame, declared)
    result = constructors.run_constructor(
        frame, frame.receiver, superclass, selection, values, tokens, outer, subclass=True
    )
    constructors.run_initialisers(
        frame, owner, frame.receiver, constants=False, constructor=frame.builder.function.symbol
    )
    return frame.builder.copy(result, tokens) if result == frame.receiver and tokens else result


def _outer_of_superclass(frame: Frame, superclass: Class) -> int | None:
    """The object under construction is never its own enclosing instance."""
    for each in list(instances.enclosing_classes(frame))[1:]:
        if superclass.outer and superclass.outer.name in frame.names.ancestors(each):
            return instances.instance_of(frame, each)
    return None


def lower_initialiser(unit: UnitState, owner: Class, member: CodeMember) -> None:
    node, initialisers = member.node, owner.declaration.initialisers
    extent = node.start_byte - unit.base, node.end_byte - unit.base
    name = f"{owner.declaration.name}.{member.name}"
    function = Function(owner.symbol(member.signature), name, roles.PRIVATE, extent, synthetic=True)
    frame = Frame(unit, function, owner, owner.scope)
    position = int(member.signature.rpartition("=")[2])
    if not initialisers[position].static:
        frame.declare_this()
    targets = {
        name: frame.non_null(frame.builder.parameter())
        for name in initialisers[position].overwritten_fields
    }
    if node.type == "block":
        frame.statement(node)
    elif node.type == "static_initializer":
        frame.builder.structure(extent, frame.punctuation(node))
        frame.statement(node.named_children[0])
    elif node.type == "enum_constant":
        _enum_constant(frame, node)
    else:
        _field_declaration(frame, node, targets)
    frame.builder.finish()


def lower_moved_initialisers(unit: UnitState, owner: Class, member: CodeMember) -> None:
    """A field declaration whose values Lombok computes later: each is the result of a method."""
    node = member.node
    for declarator in node.children_by_field_name("declarator"):
        name, value = child(declarator, "name"), declarator.child_by_field_name("value")
        methods = owner.methods(moved_initialiser(text_of(name, unit.code)))
        if value is not None and methods:
            method = next((m for m in methods if m.declaration.signature == member.signature), None)
            frame = open_method(unit, method or methods[0], node)
            builder, extent = frame.builder, frame.span(node)
            builder.function.name = f"{owner.declaration.name}.{frame.text(name)}"
            builder.function.synthetic = True
            builder.statement(extent)
            head = (extent[0], frame.span(child(node, "type"))[1])
            builder.structure(extent, head + frame.punctuation(node))
            tokens = (frame.span(name)[0], frame.punctuation(declarator)[-1])
            result = builder.write(
                RESULT_VARIABLE, frame.value_as(value, frame.result_type), tokens
            )
            builder.expression(frame.span(name), result)
            builder.finish()


def _own_field(frame: Frame, name: Node) -> variables.Location:
    field, span = frame.names.field(frame.owner, frame.text(name)), frame.span(name)
    assert field is not None
    if field.modifiers & STATIC or frame.this is None:
        return variables.static_field(frame, field, span)
    return variables.instance_field(frame, (frame.receiver, frame.owner.type), field, span)


def _field_declaration(frame: Frame, node: Node, targets: dict[str, int]) -> None:
    """`targets` has the object to store into, for the fields where that may not be `this`."""
    builder, extent = frame.builder, frame.span(node)
    builder.statement(extent)
    kept = (extent[0], frame.span(child(node, "type"))[1], *frame.punctuation(node))
    for declarator in node.children_by_field_name("declarator"):
        name, value = child(declarator, "name"), declarator.child_by_field_name("value")
        if value is None:
            kept += frame.span(declarator)
            continue
        location = _own_field(frame, name)
        location = location._replace(base=targets.get(frame.text(name), location.base))
        tokens = (frame.span(name)[1], frame.punctuation(declarator)[-1])
        written = variables.write(frame, location, frame.value_as(value, location.type), tokens)
        builder.expression(frame.span(name), written)
    builder.structure(extent, kept)


def _enum_constant(frame: Frame, node: Node) -> None:
    builder, name = frame.builder, child(node, "name")
    argument_list, body = node.child_by_field_name("arguments"), node.child_by_field_name("body")
    tokens: Tokens = frame.span(name)
    if argument_list:
        start, end = frame.span(argument_list)
        tokens += brackets(start, end)
    builder.statement((frame.span(node)[0], tokens[-1]))
    builder.structure(frame.span(node), (frame.span(node)[0], frame.span(name)[1]))
    value = create(frame, frame.owner.type, argument_list, body, tokens)[0]
    builder.expression(frame.span(name), variables.write(frame, _own_field(frame, name), value, ()))
