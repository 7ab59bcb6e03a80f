"""Every request gets a response, and the server ends with its client."""

import subprocess
import sys

import pytest

from benchmarks.client import ServerError, at
from tests.support import write_files

START = {"line": 0, "character": 22}
SOURCE = "int f(int n) { return n; }"
URI = "untitled:a.c"


def code_of(ask):
    with pytest.raises(ServerError) as raised:
        ask()
    return raised.value.code


@pytest.mark.parametrize(
    "params",
    [
        None,
        [],
        "text",
        {},
        {"textDocument": {"uri": URI}},
        {"textDocument": 3, "position": START},
        at(URI, {"line": -1, "character": 0}),
        at(URI, {"line": "0", "character": 0}),
        at(URI, START) | {"direction": "sideways"},
        at(URI, START) | {"scope": []},
        at(URI, START) | {"union": "yes"},
        at(URI, START) | {"to": 7},
        at(URI, START) | {"include": [1]},
    ],
)
def test_malformed_parameters(shared_client, params):
    shared_client.open(URI, SOURCE)
    assert code_of(lambda: shared_client.request("slicelens/slice", params)) == -32602


@pytest.mark.parametrize(
    ("body", "code"),
    [(b"{broken", -32700), (b"\xff\xfe{", -32700), (b"[]", -32600), (b'{"id": {}}', -32600)],
)
def test_what_is_no_request(shared_client, body, code):
    shared_client.send_bytes(body)
    assert code_of(lambda: shared_client.result(None)) == code


def test_bad_notifications_change_nothing(shared_client):
    shared_client.open(URI, SOURCE)
    shared_client.notify(
        "textDocument/didChange", {"textDocument": {"uri": URI}, "contentChanges": [{}]}
    )
    shared_client.change("untitled:never-opened", "text")
    for method in ("textDocument/didOpen", "textDocument/didClose", "$/cancelRequest", "$/new"):
        shared_client.notify(method, 5)
    assert code_of(lambda: shared_client.request("slicelens/dice", {})) == -32601
    assert shared_client.slice(URI, START)["criteria"][0]["text"] == "n"
    assert shared_client.slice(URI, {"line": 10**12, "character": 10**12}) is None


def test_bad_settings_are_shown_and_can_be_mended(shared_client, tmp_path):
    write_files(tmp_path, {"a.c": SOURCE, "slicelens.toml": "exclude = 1"})
    with pytest.raises(ServerError, match="exclude must be a list"):
        shared_client.slice((tmp_path / "a.c").as_uri(), START)
    write_files(tmp_path, {"slicelens.toml": ""})
    assert shared_client.slice((tmp_path / "a.c").as_uri(), START)["complete"]


def test_the_life_cycle(client):
    assert code_of(lambda: client.request("slicelens/clear")) == -32002
    client.initialize()
    assert code_of(client.initialize) == -32600
    assert client.request("shutdown") is None
    assert code_of(lambda: client.request("slicelens/clear")) == -32600
    client.notify("exit")
    assert client.process.wait(30) == 0


@pytest.mark.parametrize("options", ["plugin", ["plugin"], 7, False])
def test_options_that_are_no_object_are_ignored_with_a_warning(client, options):
    assert client.initialize(initializationOptions=options)["capabilities"]["codeActionProvider"]
    assert client.notification("window/logMessage") == {
        "type": 2,
        "message": "initializationOptions was ignored: it must be an object",
    }
    client.open(URI, SOURCE)
    assert client.slice(URI, START)["criteria"][0]["text"] == "n"


def test_a_malformed_option_is_named_and_an_empty_list_means_no_options(client):
    with pytest.raises(ServerError, match=r"initializationOptions\.hover must be true or false"):
        client.initialize(initializationOptions={"hover": "no"})
    client.initialize(initializationOptions=[])
    assert client.received == []


def test_what_the_server_announces(client):
    watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    result = client.initialize(capabilities=watching)
    assert result["serverInfo"]["name"] == "slicelens"
    assert result["capabilities"] == {
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": True, "change": 2},
        "workspace": {"workspaceFolders": {"supported": True, "changeNotifications": True}},
        "hoverProvider": True,
        "codeActionProvider": True,
        "callHierarchyProvider": True,
        "executeCommandProvider": {
            "commands": ["slicelens.showSlice", "slicelens.extendSlice", "slicelens.hideSlice"]
        },
    }
    (registration,) = client.notification("client/registerCapability")["registrations"]
    assert registration["method"] == "workspace/didChangeWatchedFiles"
    assert {"globPattern": "**/*.java"} in registration["registerOptions"]["watchers"]


def test_nesting_in_a_message_is_refused(shared_client):
    shared_client.send_bytes(b"[" * 1_000_000)
    assert code_of(lambda: shared_client.result(None)) == -32700


def test_it_ends_with_the_clients_process(client):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        client.initialize(processId=editor.pid)
        editor.kill()
    assert client.process.wait(30) == 1
