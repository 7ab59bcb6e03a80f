"""A workspace too large to index while the user waits. The tests hold indexing up by stopping the
workers, so none of them depends on how fast the machine is."""

import os
import signal
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from benchmarks.client import Client, ServerError, at
from benchmarks.generated import chain_of_files
from benchmarks.measuring import children
from tests.lsp.places import position_of, text_of
from tests.support import write_files

FILES = {name: f"{text}/*{' ' * 20_000}*/" for name, text in chain_of_files("c", 40)[0].items()}
TEXT = FILES["part39.c"]
CURSOR = position_of(TEXT, "return |x")


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.002)
    return value


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


@contextmanager
def indexing_held_up(client, root):
    write_files(root, FILES)
    client.initialize(root, capabilities={"window": {"workDoneProgress": True}})
    workers = eventually(
        lambda: [
            pid
            for pid in children(client.process.pid)
            if b"worker" in Path(f"/proc/{pid}/cmdline").read_bytes()
        ]
    )
    os.kill(workers[0], signal.SIGSTOP)
    try:
        client.open((root / "part39.c").as_uri(), TEXT)
        yield workers
    finally:
        os.kill(workers[0], signal.SIGCONT)


def test_a_provisional_answer_is_followed_by_a_refresh(client, tmp_path):
    uri = (tmp_path / "part39.c").as_uri()
    with indexing_held_up(client, tmp_path):
        first = client.slice(uri, CURSOR)
    assert not first["complete"]
    assert "part38(n)" in text_of(TEXT, first["files"][0]["ranges"])
    assert "y = y + 1" in text_of(TEXT, first["files"][0]["dimmed"])
    client.notification("slicelens/refresh")
    assert client.slice(uri, CURSOR)["complete"]
    assert client.notification("$/progress")["value"]["title"] == "Indexing"
    client.wait_for(lambda message: message.get("params", {}).get("value") == {"kind": "end"})
    eventually(lambda: not any(map(is_running, children(client.process.pid))))


def test_a_waiting_request_can_be_cancelled_outdated_and_overtaken(client, tmp_path):
    uri = (tmp_path / "part39.c").as_uri()
    wide = at(uri, CURSOR) | {"scope": "workspace"}
    with indexing_held_up(client, tmp_path):
        cancelled = client.begin("slicelens/slice", wide | {"union": True})
        client.notify("$/cancelRequest", {"id": cancelled})
        outdated = client.begin("slicelens/slice", wide)
        client.change(uri, TEXT + "\n")
        for number, code in ((cancelled, -32800), (outdated, -32801)):
            with pytest.raises(ServerError) as raised:
                client.result(number)
            assert raised.value.code == code
        waiting = client.begin("slicelens/slice", wide | {"workDoneToken": "mine"})
        client.wait_for(lambda message: message.get("params", {}).get("token") == "mine")
        assert client.slice(uri, CURSOR)["criteria"][0]["text"] == "x"
        # An edit elsewhere, which cuts the chain of calls, does not fail the request.
        client.open((tmp_path / "part30.c").as_uri(), FILES["part30.c"].replace("part29(n)", "n"))
        client.slice(uri, CURSOR)
    result = client.result(waiting)
    assert (result["complete"], len(result["files"])) == (True, 10)
    assert client.request("slicelens/slice", {"union": True}) is None


@pytest.mark.parametrize("end", [lambda server: server.stdin.close(), lambda server: server.kill()])
def test_the_server_and_its_workers_end_when_the_client_goes(client, tmp_path, end):
    with indexing_held_up(client, tmp_path) as workers:
        end(client.process)
        client.process.wait(30)
    eventually(lambda: not any(map(is_running, workers)))


def test_past_the_memory_budget_slices_stay_within_their_function(tmp_path):
    write_files(tmp_path, FILES)
    uri = (tmp_path / "part39.c").as_uri()
    with Client(os.environ | {"SLICELENS_MEMORY_MEGABYTES": "1"}) as client:
        client.initialize(tmp_path)
        assert "more than 1 MB" in client.notification("window/showMessage")["message"]
        with pytest.raises(ServerError, match="more than 1 MB"):
            client.slice(uri, CURSOR, scope="workspace")
        result = client.slice(uri, CURSOR)
    assert not result["complete"]
    assert "y = y + 1" in text_of(TEXT, result["files"][0]["dimmed"])


def test_two_servers_share_one_cache(tmp_path):
    root = tmp_path / "root"
    write_files(root, FILES)
    environment = os.environ | {"SLICELENS_CACHE_DIR": str(tmp_path / "cache")}
    wide = at((root / "part39.c").as_uri(), CURSOR) | {"scope": "workspace"}
    with Client(environment) as first, Client(environment) as second:
        for client in first, second:
            client.initialize(root)
        asked = [(client, client.begin("slicelens/slice", wide)) for client in (first, second)]
        answers = [client.result(number) for client, number in asked]
    with Client(environment) as third:
        third.initialize(root)
        answers.append(third.request("slicelens/slice", wide))
    assert len(answers[0]["files"]) == 40
    assert all(answer["files"] == answers[0]["files"] for answer in answers)
    assert len(list(tmp_path.glob("cache/*/*.entry"))) > 40
