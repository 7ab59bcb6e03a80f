"""The trace through a real server: its own request, and the call hierarchy."""

import pytest

from benchmarks.client import ServerError, at
from tests.lsp.places import position_of

SOURCE = """\
static int twice(int n) {
  return n * 2;
}
int f(int given) {
  int a = twice(given);
  int b = twice(3);
  while (b) a += 1;
  return a;
}
"""


@pytest.fixture
def uri(shared_client, tmp_path):
    shared_client.open((tmp_path / "a.c").as_uri(), SOURCE)
    return (tmp_path / "a.c").as_uri()


def cursor(uri, marked):
    return at(uri, position_of(SOURCE, marked))


def texts(node):
    return [child["text"] for child in node["children"]]


def test_expanding_by_id_keeps_the_calling_context(shared_client, uri):
    def expand(node):
        assert node["more"] and not node["children"]
        return shared_client.request("slicelens/trace", {"id": node["id"]})

    root = shared_client.request("slicelens/trace", cursor(uri, "return |a"))
    assert texts(root) == ["a += 1;", "int a = twice(given);"]
    loop, first = root["children"]
    assert (loop["guards"], root["complete"]) == (["b is true"], True)
    assert [child["repeat"] for child in expand(loop)["children"]] == [True, False]
    (returned,) = expand(first)["children"]
    (argument,) = expand(returned)["children"]
    assert (argument["expression"], argument["kind"]) == ("given", "argument")
    (leaf,) = expand(argument)["children"]
    assert (leaf["leaf"], leaf["more"]) == ("outside", False)


def test_parameters(shared_client, uri):
    def trace(marked, **params):
        return shared_client.request("slicelens/trace", cursor(uri, marked) | params)

    assert texts(trace("int |b", direction="forward")) == ["while (b)"]
    assert texts(trace("return |a", depth=2)["children"][1]) == ["return n * 2;"]
    assert trace("|twice(3)", scope="function")["children"] == []
    assert trace("return |a", limit=1)["omitted"] == 1
    assert trace("return a;\n}\n|") is None
    for name, value in (("depth", -1), ("limit", 0), ("id", "x"), ("id", 3)):
        with pytest.raises(ServerError, match=rf"params\.{name}"):
            trace("return |a", **{name: value})


def test_an_id_lasts_until_an_edit(shared_client, uri, tmp_path):
    root = shared_client.request("slicelens/trace", cursor(uri, "return |a"))
    shared_client.close(uri)
    shared_client.open(uri, "\n" + SOURCE)
    with pytest.raises(ServerError, match="out of date") as raised:
        shared_client.request("slicelens/trace", {"id": root["id"]})
    assert raised.value.code == -32801


def test_the_call_hierarchy(shared_client, uri):
    def calls(direction, item):
        found = shared_client.request(f"callHierarchy/{direction}Calls", {"item": item})
        return [each["from" if direction == "incoming" else "to"] for each in found]

    (item,) = shared_client.request("textDocument/prepareCallHierarchy", cursor(uri, "int |b"))
    assert [each["name"] for each in calls("outgoing", item)] == ["while (b)"]
    (returned,) = calls("incoming", item)
    (argument,) = calls("incoming", returned)
    assert (argument["name"], argument["detail"]) == (
        "int b = twice(3);",
        "f; passes 3; a constant",
    )
    assert len(calls("outgoing", returned)) == 2


def test_a_cplusplus_header_is_refused_with_its_reason(shared_client, tmp_path):
    uri, text = (tmp_path / "a.h").as_uri(), "inline void bump(int &n) { n++; }"
    shared_client.open(uri, text, "cpp")
    place = at(uri, position_of(text, "|n++"))
    for method in ("slicelens/slice", "slicelens/trace"):
        with pytest.raises(ServerError, match=r"a\.h: this header is C\+\+"):
            shared_client.request(method, place)
    assert shared_client.request("textDocument/hover", place) is None
