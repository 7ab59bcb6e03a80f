"""The language server's methods, parameters, results, notifications and options."""

import os
from contextlib import ExitStack

import pytest

from benchmarks.client import Client, ServerError
from tests.released import sample
from tests.released.sample import LOCATION, MAIN, RANGE, assert_shape, lines


class Editor(Client):
    """A client with main.c open."""

    def start(self, project, **params):
        self.uri = (project / "main.c").as_uri()
        self.capabilities = self.initialize(project, **params)["capabilities"]
        self.open(self.uri, MAIN, "c")
        return self

    def at(self, text):
        return {"textDocument": {"uri": self.uri}, "position": span(text)["start"]}

    def ask(self, method, text, **params):
        return self.request(method, self.at(text) | params)

    def total(self, **params):
        return self.ask("slicelens/slice", "total + count", **{"scope": "workspace"} | params)


def span(text):
    before = MAIN[: MAIN.index(text)].split("\n")
    start = {"line": len(before) - 1, "character": len(before[-1])}
    return {"start": start, "end": start | {"character": start["character"] + len(text)}}


@pytest.fixture
def start(project):
    with ExitStack() as stack:
        yield lambda variables=None, **params: stack.enter_context(
            Editor(os.environ | (variables or {}))
        ).start(project, **params)


@pytest.fixture
def editor(start):
    return start()


def test_the_parameters_of_a_slice(editor, project):
    assert lines(editor.total(direction="backward")) == sample.TOTAL
    assert lines(editor.total(scope="function")) == sample.TOTAL_IN_FUNCTION
    assert lines(editor.ask("slicelens/slice", "total + count")) == sample.TOTAL_IN_FUNCTION
    assert lines(editor.total(thin=True)) == sample.TOTAL_THIN
    forward = editor.ask("slicelens/slice", "total = 0", direction="forward")
    assert lines(forward) == sample.FORWARD_FROM_ZERO
    assert lines(editor.total(include=[(project / "other.c").as_uri()]))["other.c"] == set()
    end = "count += unseen(count)"
    for to in ({"uri": editor.uri, "range": span(end)}, editor.at(end), span(end)["start"]):
        assert lines(editor.ask("slicelens/slice", "count = 3", to=to)) == {"main.c": {4, 7}}
    selection = {"textDocument": {"uri": editor.uri}, "range": span("total + count")}
    result = editor.request("slicelens/slice", selection | {"scope": "workspace"})
    assert_shape(result, sample.SLICE)
    assert result["criteria"][0]["text"] == "total + count"
    assert editor.ask("slicelens/slice", "count = 4") is None


def test_the_union(editor, project):
    first = editor.total(union=True)
    both = editor.ask("slicelens/slice", "count = 3", union=True, scope="workspace")
    assert_shape(both, {"criteria": [{"id": int | str}], "files": [{"added": [RANGE]}]})
    assert lines(both, "added")["main.c"] == {4}
    assert lines(editor.request("slicelens/slice", {"union": True})) == lines(both)
    removal = {"id": first["criteria"][0]["id"], "include": [(project / "other.c").as_uri()]}
    assert lines(editor.request("slicelens/remove", removal)) == {"main.c": {4}, "other.c": set()}
    assert editor.request("slicelens/clear") is None
    assert editor.request("slicelens/slice", {"union": True}) is None


def test_why_graph_and_extract(editor):
    about = {"uri": editor.uri, "range": span("argc > 1")}
    assert_shape(editor.ask("slicelens/why", "total + count", about=about), sample.WHY)
    graph = editor.ask("slicelens/graph", "total + count", scope="workspace")
    node = LOCATION | {"id": int, "text": str, "function": str, "criterion": bool}
    edge = {"source": int, "target": int, "kind": str}
    assert_shape(graph, {"nodes": [node], "edges": [edge], "complete": bool})
    assert {edge["kind"] for edge in graph["edges"]} >= {"data", "control", "argument", "return"}
    limited = editor.ask("slicelens/graph", "total + count", limit=2)
    assert (len(limited["nodes"]), limited["complete"]) == (2, False)
    extracted = editor.ask("slicelens/extract", "total = scale")
    assert_shape(extracted, {"files": [{"uri": str, "text": str}]})
    assert "count += " not in extracted["files"][0]["text"]


def test_code_actions_and_commands(editor):
    def execute(command, *arguments):
        editor.request("workspace/executeCommand", {"command": command, "arguments": arguments})
        faded = editor.notification("textDocument/publishDiagnostics")["diagnostics"]
        assert all((each["severity"], each["tags"]) == (4, [1]) for each in faded)
        return {each["range"]["start"]["line"] + 1 for each in faded}

    def offered():
        place = {"textDocument": {"uri": editor.uri}, "range": span("argc > 1")}
        actions = editor.request("textDocument/codeAction", place | {"context": {}})
        return {action["command"] for action in actions}

    commands = {"slicelens.showSlice", "slicelens.extendSlice", "slicelens.hideSlice"}
    assert editor.capabilities["codeActionProvider"]
    assert commands <= set(editor.capabilities["executeCommandProvider"]["commands"])
    assert 4 in execute("slicelens.showSlice", editor.at("total + count"))
    assert commands <= offered()
    assert 4 not in execute("slicelens.extendSlice", editor.at("count = 3"))
    assert execute("slicelens.hideSlice") == set()


def test_options_at_the_start_and_later(start):
    editor = start(initializationOptions={"plugin": True, "hover": False, "exclude": ["scale.c"]})
    assert "codeActionProvider" not in editor.capabilities
    assert "scale.c" not in lines(editor.total())
    assert editor.ask("textDocument/hover", "total + count") is None
    settings = {"slicelens": {"hover": True, "exclude": []}}
    editor.notify("workspace/didChangeConfiguration", {"settings": settings})
    assert lines(editor.total()) == sample.TOTAL
    assert editor.capabilities["hoverProvider"]
    assert "From" in editor.ask("textDocument/hover", "total + count")["contents"]["value"]


@pytest.mark.parametrize(("encoding", "width"), [("utf-8", 4), ("utf-16", 2), ("utf-32", 1)])
def test_position_encodings(start, encoding, width):
    editor = start(capabilities={"general": {"positionEncodings": [encoding]}})
    assert editor.capabilities["positionEncoding"] == encoding
    editor.change(editor.uri, "/*😀*/", {"line": 10, "character": 0})
    [criterion] = editor.slice(editor.uri, {"line": 10, "character": 14 + width})["criteria"]
    assert criterion["range"]["start"]["character"] == 13 + width


def test_documents_and_folders(editor, project, tmp_path):
    uri = (project / "scale.c").as_uri()
    editor.open(uri, "\n" + sample.FILES["scale.c"])
    assert lines(editor.total())["scale.c"] == {2, 3}
    editor.close(uri)
    assert lines(editor.total()) == sample.TOTAL
    (tmp_path / "more").mkdir()
    (tmp_path / "more/unseen.c").write_text("int unseen(int n) { return n; }\n")
    event = {"added": [{"uri": (tmp_path / "more").as_uri(), "name": "more"}], "removed": []}
    editor.notify("workspace/didChangeWorkspaceFolders", {"event": event})
    assert "unseen.c" in lines(editor.ask("slicelens/slice", "count += ", scope="workspace"))
    editor.open("untitled:1", MAIN, "c")
    assert editor.slice("untitled:1", span("total + count")["start"])["files"][0]["ranges"]


def test_a_change_on_disk_brings_a_refresh(start, project):
    editor = start(
        capabilities={"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    )
    [registration] = editor.notification("client/registerCapability")["registrations"]
    assert registration["method"] == "workspace/didChangeWatchedFiles"
    assert lines(editor.total()) == sample.TOTAL
    (project / "scale.c").write_text("\n" + sample.FILES["scale.c"])
    changes = [{"uri": (project / "scale.c").as_uri(), "type": 2}]
    editor.notify("workspace/didChangeWatchedFiles", {"changes": changes})
    editor.notification("slicelens/refresh")
    assert lines(editor.total())["scale.c"] == {2, 3}


@pytest.fixture
def long_work(project):
    """Enough source that a request in workspace scope has to wait for the index."""
    for number in range(40):
        body = "n += n * 2;\n" * 500
        (project / f"f{number}.c").write_text(f"int f{number}(int n) {{\n{body}return n; }}\n")


def test_progress_cancelling_and_stale_requests(long_work, editor):
    def error_of(number):
        with pytest.raises(ServerError) as raised:
            editor.result(number)
        return raised.value.code

    params = editor.at("total + count") | {"scope": "workspace"}
    cancelled = editor.begin("slicelens/slice", params | {"workDoneToken": "mine"})
    progress = editor.notification("$/progress")
    assert (progress["token"], progress["value"]["title"]) == ("mine", "Indexing")
    editor.notify("$/cancelRequest", {"id": cancelled})
    stale = editor.begin("slicelens/slice", params)
    editor.change(editor.uri, MAIN + "\n")
    assert (error_of(cancelled), error_of(stale)) == (-32800, -32801)


def test_the_memory_limit(long_work, start):
    editor = start({"SLICELENS_MEMORY_MEGABYTES": "1"})
    with pytest.raises(ServerError, match="SLICELENS_MEMORY_MEGABYTES") as raised:
        editor.total()
    assert raised.value.code == -32803


def test_a_bad_parameter_and_the_end(editor):
    with pytest.raises(ServerError, match="direction") as raised:
        editor.total(direction="sideways")
    assert raised.value.code == -32602
    assert editor.request("shutdown") is None
    editor.notify("exit")
    assert editor.process.wait(60) == 0
