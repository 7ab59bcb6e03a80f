"""Criteria by name, and `--each`."""

import json

import pytest

from slicelens import Options
from tests.support import texts, workspace_of, write_files

C = """\
#include <stdio.h>
#define LIMIT 4
#define SHOW(n) do { show(0, n); } while (0)
typedef struct { int count; } cart;
struct shelf { long rows; int count; };
extern int level;
int level;
static void show(int unused, int n) { printf("%d, %d", unused, n + 1); }
int items(cart *c) { int other = 2; return c->count; }
void run(struct shelf *s, int a, int b) {
  void (*pointer)(int, int) = show;
  show(LIMIT, s->count);
  pointer(2, a);
  SHOW(b);
  printf("%d", level); /* printf(a, b) */
}
"""
JAVA = """\
package shop;
import java.util.*;
class Cart {
  private int count;
  Cart(int count) { this.count = count; }
  int add(Map<String, Integer> prices, int n) { return count + n; }
  static class Shelf { int count; int add(Object o, int n) { return n; } }
  void run(Shelf shelf, List<String> list) {
    add(new HashMap<String, Integer>(), 1);
    shelf.add(null, 2);
    list.add(0, "three");
    new Cart(4);
  }
}
"""


@pytest.fixture(scope="module")
def workspace():
    with workspace_of({"a.c": C, "shop/Cart.java": JAVA}) as workspace:
        yield workspace


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("field:cart.count", ["4:count"]),
        ("field:shelf.count", ["5:count"]),
        ("field:shop.Cart.count", ["4:count"]),
        ("field:Shelf.count", ["7:count"]),
        ("field:count", ["4:count", "5:count", "4:count", "7:count"]),
        ("global:level", ["6:level"]),
        ("constant:LIMIT", ["2:LIMIT"]),
        ("result:items", ["9:items"]),
        ("result:Shelf.add", ["7:add"]),
        ("argument:printf:2", ["8:unused", "15:level"]),
        ("argument:show:2", ["12:s->count", "13:a", "14:b"]),
        ("argument:SHOW:1", ["14:b"]),
        ("argument:add:2", ["9:1", "10:2", '11:"three"']),
        ("argument:Cart.add:2", ["9:1"]),
        ("argument:List.add:2", ['11:"three"']),
        ("argument:Cart:1", ["12:4"]),
        ("a.c:9:other", ["9:other"]),
    ],
)
def test_what_a_name_means(workspace, name, found):
    criteria = workspace.find(name)
    assert [f"{each.document.line_of(each.start) + 1}:{each.text}" for each in criteria] == found


@pytest.mark.parametrize(
    ("name", "user"),
    [("field:Shop.fee", "total"), ("Shop.java:1:fee", "total"), ("field:Shop.Item.price", "cost")],
)
def test_the_declarations_of_a_compact_source_file(name, user):
    text = """int fee;
    class Item { int price; int cost() { return price; } }
    int total() { return fee; }
    void main() {}
    """
    with workspace_of({"Shop.java": text}) as workspace:
        (file,) = workspace.slice(name, options=Options(forward=True, thin=True)).files
        assert [unit.name.rpartition(".")[2] for unit in file.functions] == [user]


def test_slices_by_name(workspace):
    assert texts(workspace.slice("result:items").files[0]) == ["cart *c", "return c->count;"]
    forward = workspace.slice("field:cart.count", options=Options(forward=True, thin=True))
    assert [unit.name for unit in forward.files[0].functions] == ["items"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("field:cart.rows", "no field `cart.rows` is declared"),
        ("result:main.c", "no function `main.c`"),
        ("argument:scale:2", "no call of `scale` has an argument 2"),
        ("argument:scale", "expected argument:FUNCTION:N"),
        ("argument:scale:0", "counted from 1"),
        ("global:", "expected global:NAME"),
    ],
)
def test_bad_name(slicelens, name, cause):
    status, _, err = slicelens("slice", name)
    assert status == 2 and cause in err


def test_a_union_or_one_slice_each(slicelens, tmp_path):
    write_files(tmp_path, {"a.c": C})
    union = json.loads(slicelens("slice", "argument:printf:2", "--format", "json").out)
    assert [each["text"] for each in union["criteria"]] == ["unused", "level"]
    lines = slicelens("slice", "argument:printf:2", "--each", "--format", "json").out.splitlines()
    assert [json.loads(line)["criteria"] for line in lines] == [[c] for c in union["criteria"]]
    out = slicelens("slice", "argument:printf:2", "--each").out
    assert out.startswith("== a.c:8:56: unused\n") and "\n\n== a.c:15:16: level\n" in out
    assert slicelens("slice", "a.c:9", "--each", "--format", "html").status == 2


def test_a_chop_from_a_declaration(slicelens, tmp_path):
    write_files(tmp_path, {"a.c": C})
    out = slicelens("slice", "field:shelf.count", "--to", "argument:printf:3").out
    assert ">  12 |" in out.replace("> 12", ">  12") and "> 15" not in out


def test_backward_from_a_constant_says_what_to_do(slicelens, tmp_path):
    write_files(tmp_path, {"a.c": C})
    assert "give --direction forward" in slicelens("slice", "a.c:2").out
    assert "show(LIMIT" in slicelens("slice", "a.c:2", "--direction", "forward").out
