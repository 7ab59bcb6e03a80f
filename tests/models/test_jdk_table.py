"""The models of the JDK agree with the generated table, and each method in the table has one."""

import re

import pytest

from slicelens.ir.models import NESTED
from slicelens_grammars.java.models import CONSTRUCTOR, Library, catalogue, signatures
from slicelens_grammars.java.models.classes import erased_parameters, erasure
from tests.models.test_data import assert_well_formed, start

JAVA = Library({})
MODELLED = [name for name in catalogue.bundled_names() if name.startswith("java.")]


def model(owner, name, *parameters):
    (method,) = (m for m in JAVA.find(owner).methods[name] if erased_parameters(m) == parameters)
    return JAVA.model_of(method)


def shape(method):
    """A model may have an overload for the array that variable arguments come in."""
    result = re.sub(r"^[A-Z]\w*$", "T", re.sub(r"<.*>", "", method.result))
    parameters = [each.replace("...", "[]") for each in erased_parameters(method)]
    return method.static, result, parameters


def test_every_model_is_for_a_member_that_the_jdk_has():
    listed = {name: signatures.listed_class(name) for name in signatures.listed_names()}
    wrong = []
    for name in MODELLED:
        written = catalogue.written_class(name)
        assert written.type_parameters == listed[name].type_parameters, name
        wrong += [(name, field) for field in written.fields if field not in listed[name].fields]
        for method in (each for overloads in written.methods.values() for each in overloads):
            owners = [name] if method.name == CONSTRUCTOR else JAVA.lineage(name)
            entries = [e for owner in owners for e in listed[owner].methods.get(method.name, ())]
            if shape(method) not in map(shape, entries):
                wrong.append((name, method.name, method.parameters))
    assert wrong == []


@pytest.mark.parametrize(
    "package", ["java.lang", "java.util", "java.util.stream", "java.net", "java.nio.file"]
)
def test_derived_models_are_well_formed(package):
    """One method in ten, since each is parsed."""
    names = [n for n in signatures.listed_names() if re.match(rf"{package}\.[A-Z]", n)]
    methods = [m for n in names for each in JAVA.find(n).methods.values() for m in each]
    derived = [m for m in map(JAVA.model_of, methods[::10]) if m and not m.modelled]
    assert derived
    for method in derived:
        builder, site = start(len(method.parameters) + (not method.static), NESTED)
        JAVA.apply(builder, method, site)
        for function in (builder.finish(), *site.closures.functions):
            assert_well_formed(function, method)


def test_a_model_uses_the_collections_that_it_is_given_through_their_methods():
    """Otherwise it would miss the methods of a collection that the workspace implements."""
    uses = (
        r"(elements|copied|pairs|streamed|rewrite)\({0}\b|drained\(this, {0}"
        r"|\b{0}\?\.|return {0}$|both = .*\b{0}\b"
    )
    unused = [
        (method.owner, method.name, name)
        for owner in MODELLED
        for overloads in catalogue.written_class(owner).methods.values()
        for method in overloads
        for declared, name in zip(method.parameters, method.parameter_names, strict=True)
        if erasure(declared) in ("java.util.List", "java.util.Collection", "java.util.Map")
        and not (name and re.search(uses.format(name), method.effects))
    ]
    assert unused == []


def test_an_override_has_the_model_of_the_method_that_it_overrides():
    assert model("java.util.ArrayList", "remove", "int").owner == "java.util.List"
    assert model("java.util.Date", "compareTo", "java.util.Date").owner == "java.lang.Comparable"


def test_no_overload_has_the_model_of_another():
    queue = "java.util.concurrent.ArrayBlockingQueue"
    assert model(queue, CONSTRUCTOR, "int").modelled
    assert not model(queue, CONSTRUCTOR, "int", "boolean", "java.util.Collection").modelled


def test_reflection_is_unseen_code():
    objects = ("java.lang.Object", "java.lang.Object...")
    assert model("java.lang.reflect.Method", "invoke", *objects) is None


def test_the_documented_exceptions_are_known():
    thrown = model("java.util.Collection", "toArray", "java.lang.Object[]").throws
    assert "java.lang.ArrayStoreException" in thrown


def test_a_project_can_declare_a_class_of_the_table_to_be_a_value():
    table = {"kind": "value", "fails": "", "int getPort()": ""}
    socket = Library({"models": {"java.net.Socket": table}}).find("java.net.Socket")
    assert (socket.value, socket.fails) == (True, ())
    assert [method.modelled for method in socket.methods["getPort"]] == [True]
    assert "getInputStream" in socket.methods
