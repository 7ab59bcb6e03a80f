"""A small, blocking LSP client for a real server process. The tests use it too."""

import json
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import IO, Any, Self

Json = dict[str, Any]

SLICELENS = [sys.executable, "-m", "slicelens"]


class ServerError(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code: int = error["code"]


class Client:
    def __init__(self, environment: Mapping[str, str] | None = None, timeout: float = 120) -> None:
        self.process = subprocess.Popen(
            [*SLICELENS, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )
        self.received: list[Json] = []
        """What has arrived, and has not been waited for."""
        self._timeout = timeout
        self._arrivals: queue.SimpleQueue[Json | None] = queue.SimpleQueue()
        self._ids = count(1)
        self._versions = count(1)
        threading.Thread(target=self._read, args=[self.process.stdout], daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            assert self.process.stdin is not None
            self.process.stdin.close()

    def initialize(self, *folders: Path, **params: Any) -> Any:
        listed = [{"uri": folder.as_uri(), "name": folder.name} for folder in folders]
        result = self.request(
            "initialize", {"capabilities": {}, "workspaceFolders": listed} | params
        )
        self.notify("initialized", {})
        return result

    def open(self, uri: str, text: str, language: str = "") -> None:
        item = {"uri": uri, "languageId": language, "version": next(self._versions), "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def change(self, uri: str, text: str, *ends: Json) -> None:
        """Replaces what lies between two positions, or with none the whole text."""
        change: Json = {"text": text}
        if ends:
            change["range"] = {"start": ends[0], "end": ends[-1]}
        document = {"uri": uri, "version": next(self._versions)}
        self.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": [change]}
        )

    def close(self, uri: str) -> None:
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def slice(self, uri: str, position: Json, **params: Any) -> Any:
        return self.request("slicelens/slice", at(uri, position) | params)

    def request(self, method: str, params: Any = None) -> Any:
        return self.result(self.begin(method, params))

    def begin(self, method: str, params: Any = None) -> int:
        number = next(self._ids)
        self.send({"id": number, "method": method} | ({} if params is None else {"params": params}))
        return number

    def result(self, number: int | None) -> Any:
        response = self.wait_for(
            lambda message: "method" not in message and message["id"] == number
        )
        if "error" in response:
            raise ServerError(response["error"])
        return response["result"]

    def notify(self, method: str, params: Any = None) -> None:
        self.send({"method": method, "params": params})

    def notification(self, method: str) -> Any:
        return self.wait_for(lambda message: message.get("method") == method)["params"]

    def wait_for(self, wanted: Callable[[Json], bool]) -> Json:
        position = 0
        while True:
            if position == len(self.received):
                message = self._arrivals.get(timeout=self._timeout)
                if message is None:
                    raise EOFError("the server has ended")
                if "method" in message and "id" in message:
                    self.send({"id": message["id"], "result": None})
                self.received.append(message)
            if wanted(self.received[position]):
                return self.received.pop(position)
            position += 1

    def send(self, message: Json) -> None:
        self.send_bytes(json.dumps({"jsonrpc": "2.0"} | message).encode())

    def send_bytes(self, body: bytes) -> None:
        assert self.process.stdin is not None
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def _read(self, output: IO[bytes]) -> None:
        with output:
            while header := output.readline():
                while output.readline().strip():
                    pass
                self._arrivals.put(json.loads(output.read(int(header.partition(b":")[2]))))
        self._arrivals.put(None)


def at(uri: str, position: Json) -> Json:
    return {"textDocument": {"uri": uri}, "position": position}
