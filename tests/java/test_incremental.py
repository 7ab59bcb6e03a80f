"""What an edit changes, and what is read and recorded to lower one unit."""

import random
from itertools import pairwise
from pathlib import Path

import pytest

from slicelens.ir.language import Dependency
from tests.java.hosts import Project
from tests.support import read_case, strip_labels

CASES = Path(__file__).parents[1] / "cases"

SHOP = {
    "src/shop/Cart.java": """
        package shop;
        import money.Price;
        public class Cart {
          int count = 1;
          int total(Price price) { return price.cents() * count; }
          void clear() { count = 0; }
        }
    """,
    "src/money/Price.java": """
        /* A licence. */
        package money;
        public class Price extends Amount {}
    """,
    "src/money/Amount.java": "package money; class Amount { public int cents() { return 5; } }",
    "src/money/Rate.java": "package money; public class Rate {}",
    "src/shop/Shelf.java": "package shop; public class Shelf {}",
}
CART = "src/shop/Cart.java"


def changed_units(project, old, new):
    before = project.keys(CART)
    project.replace(CART, old, new)
    return {name for name, key in project.keys(CART).items() if before.get(name) != key}


def test_lines_inserted_above_change_no_key():
    assert changed_units(Project(SHOP), "public class", "// Why.\n\n\npublic class") == set()


@pytest.mark.parametrize("text", ["count = 2;", "count = ;", "if (count > 0) { count--;\n"])
def test_an_edit_in_a_body_changes_one_key_and_no_fingerprint(text):
    project = Project(SHOP)
    fingerprint = project.fingerprint(CART)
    assert changed_units(project, "count = 0;", text) == {"Cart.clear"}
    assert project.fingerprint(CART) == fingerprint


def test_damage_that_hides_the_package_from_the_name_scan_changes_every_key():
    """The classes then get other names, so no unit may be kept."""
    project = Project(SHOP)
    changed = changed_units(project, "package shop;", "; package shop;")
    assert changed == set(project.keys(CART))


def test_a_new_initial_value_changes_only_its_field():
    assert changed_units(Project(SHOP), "count = 1", "count = 12") == {"Cart.count"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("int count", "long count"),
        ("void clear()", "void clear(int n)"),
        ("money.Price", "x.Price"),
    ],
)
def test_a_declaration_changes_the_fingerprint_and_the_keys(old, new):
    project = Project(SHOP)
    fingerprint = project.fingerprint(CART)
    assert "Cart.total" in changed_units(project, old, new)
    assert project.fingerprint(CART) != fingerprint


def test_only_what_a_unit_needs_is_read():
    project = Project(SHOP)
    project.lower(CART, "Cart.clear")
    assert project.was_read == {CART}
    dependencies = project.dependencies(CART, "Cart.total")
    needed = {"src/money/Price.java", "src/money/Amount.java"}
    assert project.was_read == {CART, *needed}
    assert dependencies == set(map(Dependency, needed))


def test_an_unresolved_name_depends_only_on_the_names_that_its_neighbours_declare():
    project = Project(SHOP)
    project.replace(CART, "count = 0;", "new Later();")
    shelf = "src/shop/Shelf.java"
    assert Dependency(shelf, names_only=True) in project.dependencies(CART, "Cart.clear")
    names = project.fingerprint(shelf, names_only=True)
    project.replace(shelf, "{}", "{ int size; }")
    assert project.fingerprint(shelf, names_only=True) == names
    project.replace(shelf, "size; }", "size; }\nclass Later {}")
    assert project.fingerprint(shelf, names_only=True) != names
    assert Dependency(shelf) in project.dependencies(CART, "Cart.clear")


def test_a_name_from_a_wildcard_import_depends_on_the_neighbours_that_could_shadow_it():
    project = Project(SHOP)
    project.replace(CART, "money.Price;", "money.*;")
    shelf = "src/shop/Shelf.java"
    assert Dependency(shelf, names_only=True) in project.dependencies(CART, "Cart.total")
    project.replace(shelf, "{}", "{}\nclass Price { int cents() { return 6; } }")
    assert Dependency(shelf) in project.dependencies(CART, "Cart.total")
    assert project.everything(CART) == project.afresh().everything(CART)


def test_a_change_in_another_file_is_seen():
    project = Project(SHOP)
    before = project.everything(CART)
    project.replace("src/money/Amount.java", "public int cents", "public final int cents")
    assert project.everything(CART) != before
    assert project.everything(CART) == project.afresh().everything(CART)


def test_a_missing_file_has_a_fingerprint():
    project = Project(SHOP)
    assert project.fingerprint("src/Gone.java") != project.fingerprint(CART)


INSERTIONS = [
    *'{}();,."<>=',
    "/*",
    "*/",
    "//",
    "\n",
    " new ",
    " -> ",
    "if (",
    " class ",
    " case ",
    "é",
]


def mutate(generator, text):
    start = generator.randrange(len(text) + 1)
    end = min(len(text), start + generator.choice([0, 0, 1, 1, 3, 12, 60]))
    if generator.random() < 0.05:
        return text[:start]
    inserted = generator.choice(INSERTIONS) if start == end or generator.random() < 0.3 else ""
    return (text[:start] + inserted + text[end:]) if text else "class A {}"


@pytest.mark.parametrize("seed", range(4))
def test_answers_after_random_edits_equal_those_of_a_fresh_front_end(seed):
    generator = random.Random(seed)
    for case in generator.sample(sorted(CASES.glob("java_*/*.java")), 6):
        files, _ = strip_labels(read_case(case))
        project, text = Project(files), files[case.name]
        for _ in range(10):
            text = mutate(generator, text if generator.random() < 0.6 else files[case.name])
            project.write(case.name, text.encode())
            answer = project.everything(case.name)
            assert answer == project.afresh().everything(case.name), text
            units = answer[0].units
            assert all(a.end <= b.start for a, b in pairwise(units)), text
            assert all(unit.end <= len(text.encode()) for unit in units), text
