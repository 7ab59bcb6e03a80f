"""A wrong model is refused with a message that names it and the cause."""

import random
import re
import tomllib
from pathlib import Path

import pytest

from slicelens.ir.builder import Builder
from slicelens.ir.function import PRIVATE, Function
from slicelens.ir.language import SettingsError
from slicelens.ir.models import NESTED, PLAIN, Argument, Site
from slicelens_grammars.c.models import Library as CLibrary
from slicelens_grammars.java.models import Library as JavaLibrary


@pytest.mark.parametrize(
    ("head", "effects", "message"),
    [
        ("f(a)", "return b", "'b' is not a parameter or an assigned name (those are: a)"),
        ("f(a)", "return", "expected a value but found the end"),
        ("f(a)", "*a = 1", "expected a value but found '1'"),
        ("f(a)", "a a", "expected ';' but found 'a'"),
        ("f(a)", "if (a) { halt", "expected ';' or '}' but found the end"),
        ("f(a)", "if a halt", "expected '(' but found 'a'"),
        ("f(a)", "a[2]", "expected '0' or ':' but found '2'"),
        ("f(a)", "a + a = 0", "only a name, *p, p.field, p[0] or p[:n] can stand before '='"),
        ("f(a)", "copy(a)", "'copy' is neither a parameter nor a known function"),
        ("f(a)", "flush(a)", "'flush' is neither a parameter nor a known function"),
        ("f(a)", "inside()", "inside() takes at least 1 argument(s)"),
        ("f(a)", "if (a) { b = a }; return b", "'b' is not a parameter"),
        ("f(a)", "return new T { m() { a = 0 } }", "a method cannot assign 'a'"),
        ("f(a)", "(" * 500 + "a" + ")" * 500, "nested too deeply"),
        ("f(a)", "a" + ".next" * 500, "nested too deeply"),
        ("f(a, a)", "", "two parameters are named 'a'"),
        ("f(new)", "", "'new' is a keyword"),
        ("f(...a, b)", "", "cannot read the parameter '...a'"),
        ("f(a", "", "expected a signature"),
        ("f", "", "expected a signature"),
        ("f(a)", ["halt"], "the effects must be a string"),
    ],
)
def test_wrong_c_model(head, effects, message):
    with pytest.raises(SettingsError) as caught:
        CLibrary({"models": {head: effects}})
    assert str(caught.value).startswith(f"slicelens.toml: [c.models] {head!r}: ")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("header", "table", "message"),
    [
        ("a.B", {"void f(int x)": "return y"}, "f: 'y' is not a parameter"),
        ("a.B", {"static void f()": "this"}, "f: 'this' is not a parameter"),
        ("a.B", {"new()": "x"}, "new: 'x' is not a parameter"),
        ("a.B", {"int size": "x"}, "size: 'x' is not a parameter"),
        ("a.B", {"subclass": "x"}, "subclass: 'x' is not a parameter"),
        ("a.B", {"f(int x)": ""}, "'f(int x)' is not a signature"),
        ("a.B", {"void f(int... x, int y)": ""}, "cannot read the parameter 'int y'"),
        ("a.B", {"void f()": 1}, "the effects must be a string"),
        ("a.B", {"kind": "struct"}, "kind must be one of: class, "),
        ("a.B", {"extends": ["a.C"]}, "extends must be a string"),
        ("a.B", {"void f(a.C task)": "task()"}, "f: 'task' is called, but"),
        ("a.B", {"void f()": "drain(this)"}, "'drain' is neither a parameter nor a known"),
        ("a b", {}, "is not the full name of a class"),
        ("org", {"lib": {"Box": {}}}, "named by one class in quotes"),
        ("a.B", "", "must be a table of signatures"),
    ],
)
def test_wrong_java_model(header, table, message):
    with pytest.raises(SettingsError) as caught:
        JavaLibrary({"models": {header: table}})
    assert str(caught.value).startswith(f'slicelens.toml: [java.models."{header}"] ')
    assert message in str(caught.value)


@pytest.mark.parametrize("library", [CLibrary, JavaLibrary])
def test_models_must_be_a_table(library):
    with pytest.raises(SettingsError, match="models must be a table"):
        library({"models": "none"})


def test_a_c_prototype_serves_as_a_signature():
    head = "const char *lookup(struct table *table, const char *key, int sizes[], ...)"
    function = CLibrary({"models": {head: "return table.items"}}).function("lookup")
    assert function.pointer
    assert function.model.parameters == ("table", "key", "sizes", "")


def test_a_java_declaration_serves_as_a_signature():
    head = "public static <T extends Comparable<T>> List<T> top(final Collection<? extends T> all)"
    owner = JavaLibrary({"models": {"a.B": {head: "return holding(all.items)"}}}).find("a.B")
    (method,) = owner.methods["top"]
    assert method.static
    assert method.type_parameters == ("T",)
    assert method.parameters == ("java.util.Collection<? extends T>",)


def test_a_cycle_of_supertypes_ends():
    library = JavaLibrary({"models": {"a.B": {"extends": "C"}, "a.C": {"extends": "B"}}})
    assert library.lineage("a.B") == ("a.B", "a.C", "java.lang.Object")


def test_any_text_is_either_refused_or_can_be_applied():
    pieces = re.split(
        ", ",
        "a, b, c, a, b, 0, *, |, +, =, ;, ;, (, ), {, }, .f, ..f, ?.m(), [0], [:a], @s, new, "
        "return, halt, later, if (a), repeat (b), (a), c = a;, read(b), inside(a), "
        "try a() catch (e) e, new T { m(c) {c} }",
    )
    generator, accepted = random.Random(1), 0
    for _ in range(20_000):
        effects = " ".join(generator.choices(pieces, k=generator.randint(1, 7)))
        try:
            library = CLibrary({"models": {"f(a, ...b)": effects}})
        except SettingsError:
            continue
        accepted += 1
        builder = Builder(Function("f", "f", PRIVATE, (0, 1)))
        depths = generator.choices((PLAIN, NESTED), k=generator.randrange(4))
        site = Site([Argument(builder.parameter(), depth) for depth in depths], (0, 1))
        assert library.apply(builder, library.function("f"), site) < len(builder.function.ops)
    assert accepted > 500


def test_the_manuals_example_is_accepted():
    manual = (Path(__file__).parents[2] / "docs" / "models.md").read_text(encoding="utf-8")
    settings = tomllib.loads(manual.split("```toml")[1].split("```")[0])
    assert CLibrary(settings["c"]).function("panic").from_settings
    assert JavaLibrary(settings["java"]).find("org.lib.Cache").type_parameters == ("K", "V")
