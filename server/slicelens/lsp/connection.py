"""JSON-RPC on pygls, with a response to every request.

pygls reads the messages, sends our notifications and requests, and matches the client's replies to
the latter. Its `LanguageServer` is not used: it gives no response at all to malformed parameters,
and its documents split lines at form feeds. So parameters arrive as plain JSON, which each handler
checks through `Params`, and responses are written by `Connection._write_response`.
"""

import json
import logging
import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple

from lsprotocol import converters
from lsprotocol.types import ErrorCodes, ResponseError, ResponseErrorMessage
from pygls import io_
from pygls.protocol import JsonRPCProtocol, JsonRPCResponseMessage
from pygls.server import JsonRPCServer

from slicelens.render.ranges import Json
from slicelens.runtime.errors import describe_fault
from slicelens.runtime.faults import record_fault

MessageId = int | str

_CONVERTER = converters.get_converter()


def plain_json(value: object) -> Any:
    """The JSON form of one of lsprotocol's types."""
    return _CONVERTER.unstructure(value)


class JsonText(NamedTuple):
    """A result that is serialised already, such as `JsonText('{"files":[]}')`."""

    text: str


class Connection(JsonRPCProtocol):
    """The link to the client. Any thread may send, and sending never waits for the client to read.

    `listen` calls `on_request(id, method, params)` and `on_notification(method, params)`. A request
    is answered later, from any thread, with `respond(id, result)` or `refuse(id, code, message)`.
    """

    on_request: Callable[[MessageId, str, Any], None]
    on_notification: Callable[[str, Any], None]

    @staticmethod
    def open(output: BinaryIO) -> "Connection":
        connection = JsonRPCServer(Connection, lambda: _CONVERTER).protocol
        assert isinstance(connection, Connection)
        connection.set_writer(_QueuedWriter(output))
        return connection

    def listen(self, source: BinaryIO, stop: threading.Event) -> None:
        """Read and dispatch messages until the input ends or `stop` is set."""
        io_.run(stop, source, self, logging.getLogger(__name__), self._refuse_unreadable)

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
        self._write_response(message_id, "result", text)

    def refuse(self, message_id: MessageId | None, code: int, message: str) -> None:
        """Respond with an error. The id is None if the message was too broken to have one."""
        error = plain_json(ResponseError(int(code), message))
        self._write_response(message_id, "error", json.dumps(error))

    def _write_response(self, message_id: MessageId | None, member: str, text: str) -> None:
        """The one place that frames a message without pygls.

        pygls cannot send JSON that is serialised already. A workspace slice of Lua is 2.3 MB, which
        takes 4 ms to frame here and 290 ms to serialise pygls's way; finding it again takes 130 ms.
        Errors come this way too, as lsprotocol omits an `"id": null` that JSON-RPC requires.
        """
        body = f'{{"jsonrpc":"2.0","id":{json.dumps(message_id)},"{member}":{text}}}'.encode()
        assert self.writer is not None
        self.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    def structure_message(self, data: Json) -> Json:
        """pygls calls this to turn JSON into its types. Ours stays plain."""
        return data

    def handle_message(self, message: Any) -> None:
        """pygls calls this with each message that it has read."""
        message = message if isinstance(message, dict) else {}
        message_id, method = message.get("id"), message.get("method")
        if type(message_id) not in (int, str):
            message_id = None
        if method is None and ("result" in message or "error" in message):
            if message_id is not None:
                self._deliver_reply(message_id, message)
        elif isinstance(method, str) and "id" not in message:
            self.on_notification(method, message.get("params"))
        elif isinstance(method, str) and message_id is not None:
            self.on_request(message_id, method, message.get("params"))
        else:
            self.refuse(message_id, ErrorCodes.InvalidRequest, "expected a method and an id")

    def _deliver_reply(self, message_id: MessageId, message: Json) -> None:
        """Have pygls complete the future that `send_request` returned."""
        if message.get("error") is None:
            result = message.get("result")
            super().handle_message(JsonRPCResponseMessage(message_id, self.VERSION, result))
        else:
            # The client's error may have any shape, so it is passed on as text.
            error = ResponseError(ErrorCodes.UnknownErrorCode, json.dumps(message["error"]))
            reply = ResponseErrorMessage(id=message_id, error=error)
            super().handle_message(reply)  # type: ignore[arg-type]

    def _refuse_unreadable(self, error: Exception, _: object) -> None:
        self.refuse(None, ErrorCodes.ParseError, f"the message is not JSON: {error}")


class _QueuedWriter:
    """Writes on its own thread, so that a full pipe blocks no sender. `b""` ends the queue."""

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
