"""`$/progress` is sent only under a token that the client gave or has accepted."""

import json

import pytest
from lsprotocol.converters import get_converter

from slicelens.lsp import progress as module
from slicelens.lsp.connection import Connection
from slicelens.lsp.progress import Progress

ACCEPTED = {"result": None}


class Peer:
    """The client's end of a connection. It replies only when the test says so."""

    def __init__(self):
        self.messages = []
        self.connection = Connection(None, get_converter())
        self.connection.set_writer(self, include_headers=False)

    def write(self, data):
        self.messages.append(json.loads(data))

    def progress(self, token=None, may_create_token=True):
        return Progress(self.connection, token, may_create_token=may_create_token, delay=0)

    def reply(self, reply):
        """To the request for a token, which must be all that was sent. Returns the token."""
        (request,) = self.messages
        assert request["method"] == "window/workDoneProgress/create"
        self.messages.clear()
        self.connection.handle_message({"jsonrpc": "2.0", "id": request["id"]} | reply)
        return request["params"]["token"]

    def shown(self, token):
        assert all(each["method"] == "$/progress" for each in self.messages)
        assert all(each["params"]["token"] == token for each in self.messages)
        return [each["params"]["value"] for each in self.messages]


@pytest.fixture
def peer():
    return Peer()


def test_progress_begins_at_the_latest_report_once_the_token_is_accepted(peer):
    progress = peer.progress()
    progress.report("Indexing", 1, 4)
    progress.report("Linking", 0, 0)
    token = peer.reply(ACCEPTED)
    begin = {"kind": "begin", "title": "Indexing", "message": "Linking", "percentage": 100}
    assert peer.shown(token) == [begin]
    progress.report("Linking again", 0, 0)
    progress.end()
    report = {"kind": "report", "message": "Linking again", "percentage": 100}
    assert peer.shown(token) == [begin, report, {"kind": "end"}]


@pytest.mark.parametrize("error", [{"code": -32603, "message": "no"}, {}, "no"])
def test_nothing_is_sent_after_a_refusal(peer, error):
    progress = peer.progress()
    progress.report("Indexing", 1, 4)
    peer.reply({"error": error})
    progress.report("Linking", 0, 0)
    progress.end()
    assert peer.messages == []


def test_a_token_accepted_after_the_work_is_ended_at_once(peer):
    progress = peer.progress()
    progress.report("Indexing", 1, 4)
    progress.end()
    token = peer.reply(ACCEPTED)
    assert [value["kind"] for value in peer.shown(token)] == ["begin", "end"]


def test_the_clients_own_token_is_used_at_once(peer):
    peer.progress(0).report("Indexing", 1, 4)
    begin = {"kind": "begin", "title": "Indexing", "message": "1/4 files", "percentage": 25}
    assert peer.shown(0) == [begin]


def test_an_activity_is_shown_once_even_with_nothing_to_index(peer, monkeypatch):
    monkeypatch.setattr(module, "_SECONDS_BEFORE_ACTIVITY", -1)
    assert not peer.progress(7).is_activity_due
    progress = Progress(peer.connection, 7, may_create_token=False, delay=0, activity="Explaining")
    assert progress.is_activity_due
    progress.report_activity()
    assert not progress.is_activity_due
    assert peer.shown(7) == [{"kind": "begin", "title": "Explaining", "message": "working"}]


def test_a_client_that_shows_no_progress_gets_none(peer):
    progress = peer.progress(may_create_token=False)
    progress.report("Indexing", 1, 4)
    progress.end()
    assert peer.messages == []
