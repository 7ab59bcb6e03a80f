"""Every bundled model parses, names only known types, and emits well-formed instructions."""

import re

import pytest

from slicelens.ir import ops
from slicelens.ir.builder import Builder
from slicelens.ir.function import PRIVATE, Function
from slicelens.ir.models import FLAT, NESTED, PLAIN, Argument, Closures, Site, syntax
from slicelens_grammars.c import models as c_models
from slicelens_grammars.c.models.library import bundled_names as c_names
from slicelens_grammars.c.models.library import dialect
from slicelens_grammars.c.models.variants import VARIANTS
from slicelens_grammars.java import models as java_models
from slicelens_grammars.java.models.catalogue import bundled_names as java_names

TOKENS = (3, 7)
LIT = (ops.STORE, ops.CALL, ops.BRANCH, ops.TRAP, ops.THROW, ops.ALLOCATE)
PRIMITIVES = {"void", "boolean", "byte", "char", "short", "int", "long", "float", "double"}
JAVA = java_models.Library({})


def java_methods():
    for name in java_names():
        for overloads in JAVA.find(name).methods.values():
            yield from (method for method in overloads if method.modelled)


def start(count, depth):
    builder = Builder(Function("f", "f", PRIVATE, (0, 10)))
    arguments = [Argument(builder.parameter(), depth) for _ in range(count)]
    return builder, Site(arguments, TOKENS, depth != PLAIN, Closures("f"))


def assert_well_formed(function, what):
    placed = {
        label for op, label in zip(function.ops, function.details, strict=True) if op == ops.LABEL
    }
    for node, op in enumerate(function.ops):
        assert all(operand < node for operand in function.operands[node]), what
        assert op != ops.BRANCH or placed.issuperset(function.details[node]), what
        assert op not in LIT or function.tokens[node] == TOKENS, what


def depends_on(function, node):
    found = [node]
    for user in found:
        found += [operand for operand in function.operands[user] if operand not in found]
    return found


@pytest.mark.parametrize("depth", [PLAIN, NESTED])
@pytest.mark.parametrize("extra", [-1, 0, 2])
def test_c_models_apply_to_any_arguments(depth, extra):
    library = c_models.Library({})
    functions = [function for function in map(library.function, c_names()) if function]
    assert len(functions) > 700
    for function in functions:
        builder, site = start(len(function.model.parameters) + extra, depth)
        result = library.apply(builder, function, site)
        lowered = builder.finish()
        assert_well_formed(lowered, function.name)
        assert set(lowered.parameters) <= set(depends_on(lowered, result)), function.name


@pytest.mark.parametrize("depth", [PLAIN, FLAT, NESTED])
def test_java_models_apply_to_any_arguments(depth):
    methods = list(java_methods())
    assert len(methods) > 3000
    for method in methods:
        what = f"{method.owner}.{method.name}{method.parameters}"
        builder, site = start(len(method.parameters) + (not method.static), depth)
        if method.name == java_models.CONSTRUCTOR:
            JAVA.construct(builder, method, site, subclass=True)
        else:
            JAVA.apply(builder, method, site)
        for function in (builder.finish(), *site.closures.functions):
            assert_well_formed(function, what)
            calls = [
                d for op, d in zip(function.ops, function.details, strict=True) if op == ops.CALL
            ]
            assert all("/" in call.name for call in calls), what


def test_java_fields_can_be_read():
    for name in java_names():
        for field in JAVA.find(name).fields.values():
            builder, site = start(0 if field.static else 1, NESTED)
            JAVA.read_field(builder, field, site)
            assert_well_formed(builder.finish(), field)


def test_java_data_names_only_its_own_types():
    missing = set()
    for name in java_names():
        owner = JAVA.find(name)
        texts = [(text, ()) for text in (*owner.supertypes, *(owner.fails or ()))]
        texts += [(field.type, ()) for field in owner.fields.values()]
        for method in (m for overloads in owner.methods.values() for m in overloads if m.modelled):
            types = (*method.parameters, method.result, *method.throws)
            texts += [(text, method.type_parameters) for text in types]
        for text, variables in texts:
            known = {*PRIMITIVES, *variables, *owner.type_parameters, "extends", "super"}
            words = set(re.findall(r"\w(?:[\w.]*\w)?", text)) - known
            missing |= {(name, word) for word in words if JAVA.find(word) is None}
    assert not missing


def test_every_function_that_a_java_model_is_given_gets_used():
    """An unnamed parameter is only read, which would lose a callback's effects."""
    unused = [
        (method.owner, method.name)
        for method in java_methods()
        for declared, name in zip(method.parameters, method.parameter_names, strict=True)
        if JAVA.functional_method(declared.partition("<")[0])
        and not method.abstract
        and not (name and re.search(rf"\b{name}\b", method.effects))
    ]
    assert unused == []


def test_c_pointer_results_are_modelled():
    """Without a `return`, a pointer result could be any pointer that has escaped."""
    library = c_models.Library({})
    for function in filter(None, map(library.function, c_names())):
        kinds = {term.kind for term in syntax.walk(function.model.statements)}
        assert not function.pointer or syntax.RETURN in kinds, function.name


def test_c_definitions_parse_and_variants_name_models():
    assert all(dialect().definitions[name].statements for name in dialect().definitions)
    named = {*VARIANTS, *(variant.model for each in VARIANTS.values() for variant in each)}
    assert named <= set(c_names())
