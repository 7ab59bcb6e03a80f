"""JSON-RPC on pygls, with plain JSON in and out, and a response to every request.

pygls's typed messages give no response at all to malformed parameters, and its documents split
lines at form feeds. So this takes its framing and bookkeeping, and each handler checks its own
parameters.
"""

import json
import logging
import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple

from lsprotocol import converters
from lsprotocol.types import ErrorCodes, ResponseError
from pygls import io_
from pygls.protocol import JsonRPCProtocol
from pygls.server import JsonRPCServer

from slicelens.render.ranges import Json
from slicelens.runtime.errors import describe_fault
from slicelens.runtime.faults import record_fault

MessageId = int | str


class JsonText(NamedTuple):
    """A result that is serialised already."""

    text: str


class Connection(JsonRPCProtocol):
    """Any thread may send. Sending never waits for the client to read."""

    on_request: Callable[[MessageId, str, Any], None]
    on_notification: Callable[[str, Any], None]

    @staticmethod
    def open(output: BinaryIO) -> "Connection":
        connection = JsonRPCServer(Connection, converters.get_converter).protocol
        assert isinstance(connection, Connection)
        connection.set_writer(_QueuedWriter(output))
        return connection

    def listen(self, source: BinaryIO, stop: threading.Event) -> None:
        """Until the input ends or `stop` is set."""
        io_.run(stop, source, self, logging.getLogger(__name__), self._unreadable)

    def close(self) -> None:
        """Send what is still waiting, if the client reads it soon."""
        assert self.writer is not None
        self.writer.close()

    def respond(self, message_id: MessageId, result: Any) -> None:
        """A result that cannot be serialised gets an error in its place."""
        try:
            text = result.text if isinstance(result, JsonText) else json.dumps(result)
        except (TypeError, ValueError) as error:
            record_fault(error)
            self.refuse(message_id, ErrorCodes.InternalError, describe_fault(error))
            return
        body = f'{{"jsonrpc":"2.0","id":{json.dumps(message_id)},"result":{text}}}'.encode()
        assert self.writer is not None
        self.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    def refuse(self, message_id: MessageId | None, code: int, message: str) -> None:
        error = {"code": int(code), "message": message}
        self._send_data({"jsonrpc": self.VERSION, "id": message_id, "error": error})

    def structure_message(self, data: Json) -> Json:
        return data

    def handle_message(self, message: Any) -> None:
        message = message if isinstance(message, dict) else {}
        message_id, method = message.get("id"), message.get("method")
        if type(message_id) not in (int, str):
            message_id = None
        if method is None and ("result" in message or "error" in message):
            failure = (
                ResponseError(0, json.dumps(message["error"])) if message.get("error") else None
            )
            if message_id is not None:
                self._handle_response(message_id, message.get("result"), failure)
        elif isinstance(method, str) and "id" not in message:
            self.on_notification(method, message.get("params"))
        elif isinstance(method, str) and message_id is not None:
            self.on_request(message_id, method, message.get("params"))
        else:
            self.refuse(message_id, ErrorCodes.InvalidRequest, "expected a method and an id")

    def _unreadable(self, error: Exception, _: object) -> None:
        self.refuse(None, ErrorCodes.ParseError, f"the message is not JSON: {error}")


class _QueuedWriter:
    def __init__(self, output: BinaryIO) -> None:
        self._output = output
        self._messages: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._drain, name="writer", daemon=True)
        self._thread.start()

    def write(self, data: bytes) -> None:
        self._messages.put(data)

    def close(self) -> None:
        self._messages.put(b"")
        self._thread.join(timeout=1)

    def _drain(self) -> None:
        with suppress(OSError):
            while data := self._messages.get():
                self._output.write(data)
                self._output.flush()
