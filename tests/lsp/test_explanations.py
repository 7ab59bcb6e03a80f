"""Hover, why and the graph, through a real server."""

import pytest
from markdown_it import MarkdownIt

from benchmarks.client import ServerError, at
from tests.lsp.places import position_of, text_of

SOURCE = """\
int f(int n) {
  const char *s = "😀"; int a = n + 1;
  int b = 0;
  if (n)
    b = a;
  return b;
}
"""


@pytest.fixture
def uri(shared_client, tmp_path):
    shared_client.open((tmp_path / "a.c").as_uri(), SOURCE)
    return (tmp_path / "a.c").as_uri()


def cursor(uri, marked, text=SOURCE):
    return at(uri, position_of(text, marked))


def location(uri, marked):
    position = position_of(SOURCE, marked)
    return {"uri": uri, "range": {"start": position, "end": position}}


def test_hover(shared_client, uri):
    hover = shared_client.request("textDocument/hover", cursor(uri, "b = |a"))
    assert text_of(SOURCE, [hover["range"]]) == "a"
    assert hover["contents"]["value"].split("\n\n") == [
        f"**From** `int a = n + 1` [line\u00a02]({uri}#L2,29)",
        f"**Guarded by** `n` is true [line\u00a04]({uri}#L4,7)",
        f"**Feeds** `return b` [line\u00a06]({uri}#L6,10)",
    ]
    assert shared_client.request("textDocument/hover", cursor(uri, "|return")) is None


@pytest.mark.parametrize(
    "text",
    ["[x](command:quit)", "<img src=x>", "`](x) ``*a*", "\x1b[2J", "http://a.example &amp;"],
)
def test_source_and_file_names_stay_text_in_a_hover(shared_client, tmp_path, text):
    other = tmp_path / (text.replace("/", "") + ".c")
    other.write_text(f'int g(int n) {{ return "{text}"[n]; }}')
    source, uri = "int g(int); int f(void) { return g(1); }", (tmp_path / "a.c").as_uri()
    shared_client.open(uri, source)
    hover = shared_client.request("textDocument/hover", cursor(uri, "|g(1)", source))
    markdown = MarkdownIt()
    markdown.validateLink = lambda _: True
    parts = markdown.parse(hover["contents"]["value"])[1].children
    kinds = ["strong_open", "strong_close", "code_inline", "link_open", "code_inline", "link_close"]
    assert [part.type for part in parts if part.type != "text"] == kinds
    shown = text.replace("\x1b", "␛")
    assert [part.content for part in parts if part.type == "code_inline"] == [
        f'return "{shown}"[n]',
        shown.replace("/", "") + ".c:1",
    ]
    (link,) = (part.attrs["href"] for part in parts if part.type == "link_open")
    assert link.startswith(other.as_uri() + "#L1,")


def test_the_hover_can_be_plain_and_can_be_switched_off(client, tmp_path):
    uri = (tmp_path / "a.c").as_uri()
    preferred = {"contentFormat": ["html", "plaintext", "markdown"]}
    client.initialize(capabilities={"textDocument": {"hover": preferred}})
    client.open(uri, SOURCE)
    contents = client.request("textDocument/hover", cursor(uri, "b = |a"))["contents"]
    assert contents["kind"] == "plaintext"
    assert contents["value"].splitlines()[1] == "Guarded by n is true  (line 4)"
    client.notify("workspace/didChangeConfiguration", {"settings": {"slicelens": {"hover": False}}})
    assert client.request("textDocument/hover", cursor(uri, "b = |a")) is None


def test_why(shared_client, uri):
    def steps(params, about):
        return shared_client.request("slicelens/why", params | {"about": location(uri, about)})

    found = steps(cursor(uri, "return |b"), "int |a")["steps"]
    assert [step["kind"] for step in found] == ["data", "data", "criterion"]
    assert text_of(SOURCE, [step["location"]["range"] for step in found]) == "a b b"
    assert steps(cursor(uri, "return |b"), "*|s")["steps"] == []
    shared_client.request("slicelens/clear")
    assert steps({"union": True}, "int |a") is None
    shared_client.slice(uri, position_of(SOURCE, "return |b"), union=True)
    assert steps({"union": True}, "int |a")["steps"] == found
    with pytest.raises(ServerError, match="about"):
        shared_client.request("slicelens/why", cursor(uri, "return |b"))


def test_why_crosses_files_unless_a_scope_is_given(shared_client, tmp_path):
    source, uri = "int g(void); int f(void) { return g(); }", (tmp_path / "a.c").as_uri()
    (tmp_path / "g.c").write_text(other := "int g(void) { return 4; }")
    shared_client.open(uri, source)
    about = at((tmp_path / "g.c").as_uri(), position_of(other, "|4"))
    answer = shared_client.request("slicelens/why", cursor(uri, "|g()", source) | {"about": about})
    assert [step["function"] for step in answer["steps"]] == ["g", "f"]


def test_graph(shared_client, uri):
    graph = shared_client.request("slicelens/graph", cursor(uri, "return |b") | {"limit": 3})
    assert text_of(SOURCE, [graph["nodes"][0]["range"]]) == graph["nodes"][0]["text"] == "return b;"
    assert graph["edges"] == [{"source": n, "target": 0, "kind": "data"} for n in (1, 2)]
    assert not graph["complete"]
    with pytest.raises(ServerError, match="limit"):
        shared_client.request("slicelens/graph", cursor(uri, "return |b") | {"limit": 0})
