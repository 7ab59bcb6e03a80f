"""The protocol loop: the life cycle, and turning each message into a job. It never analyses."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from lsprotocol import types
from lsprotocol.types import ErrorCodes, LSPErrorCodes

from slicelens.files.documents import UTF8, UTF16, UTF32
from slicelens.lsp.analyst import Analyst
from slicelens.lsp.capabilities import file_watcher_registration, initialize_result
from slicelens.lsp.connection import Connection, MessageId, plain_json
from slicelens.lsp.methods import METHODS
from slicelens.lsp.params import InvalidParamsError, Params
from slicelens.lsp.request import Method, Request
from slicelens.lsp.scheduler import Job
from slicelens.lsp.trace_nodes import OutdatedError
from slicelens.render.ranges import Json
from slicelens.render.uris import uri_of
from slicelens.runtime.errors import InputError, describe_fault
from slicelens.runtime.faults import record_fault

_SECONDS_BETWEEN_CLIENT_CHECKS = 1
_SECONDS_TO_FINISH = 1


def serve() -> int:
    """On standard input and output, until the client goes. Returns the exit status."""
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A stray print must not corrupt the protocol.
    sys.setswitchinterval(0.001)  # The longest that this thread waits for the interpreter lock.
    server = Server(Connection.open(output))
    server.connection.listen(sys.stdin.buffer, server.stop)
    exits_without_shutdown = server.stop.is_set() and not server.is_shut_down
    server.shut_down()
    server.connection.close()
    return int(exits_without_shutdown)


class _Unanswered(NamedTuple):
    """A request whose job is waiting or running."""

    job: Job
    uris: list[str]
    """The documents that its positions lie in. A change to one of them fails the request."""


class Server:
    """Handles each message on the protocol thread, and sees that a request gets one response.

    For example, `slicelens/slice` becomes a job whose result is the response. If a `didChange` of
    its document arrives first, the job is cancelled and the response is `ContentModified`.
    """

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.stop = threading.Event()
        self.is_shut_down = False
        self._is_initialised = False
        self._analyst = Analyst(connection)
        self._session = session = self._analyst.session
        self._unanswered: dict[MessageId, _Unanswered] = {}
        self._responding = threading.Lock()
        """Keeps the protocol thread and the analysis thread from both answering one request."""
        self._change_handlers: dict[str, Callable[[Params], None]] = {
            "textDocument/didOpen": session.did_open,
            "textDocument/didChange": session.did_change,
            "textDocument/didClose": session.did_close,
            "workspace/didChangeConfiguration": self._did_change_configuration,
            "workspace/didChangeWatchedFiles": self._did_change_watched_files,
            "workspace/didChangeWorkspaceFolders": self._did_change_folders,
        }
        connection.on_request = self._on_request
        connection.on_notification = self._on_notification

    # Requests.

    def _on_request(self, message_id: MessageId, name: str, raw: Any) -> None:
        refuse = self.connection.refuse
        try:
            if self.is_shut_down:
                refuse(message_id, ErrorCodes.InvalidRequest, "the server is shut down")
            elif self._is_running(message_id):
                refuse(message_id, ErrorCodes.InvalidRequest, "a request with this id is running")
            elif name == "initialize" and self._is_initialised:
                refuse(message_id, ErrorCodes.InvalidRequest, "the server is already initialised")
            elif name == "initialize":
                self.connection.respond(message_id, plain_json(self._initialise(Params(raw))))
            elif not self._is_initialised:
                refuse(message_id, ErrorCodes.ServerNotInitialized, "send initialize first")
            elif name == "shutdown":
                self.shut_down()
                self.connection.respond(message_id, None)
            elif name in METHODS:
                self._submit(message_id, METHODS[name], Params(raw))
            else:
                refuse(message_id, ErrorCodes.MethodNotFound, f"unknown method {name}")
        except Exception as error:
            refuse(message_id, *_error_response(error))

    def _is_running(self, message_id: MessageId) -> bool:
        with self._responding:
            return message_id in self._unanswered

    def _submit(self, message_id: MessageId, method: Method, params: Params) -> None:
        request = Request(self._session, params, method.scope, method.union)

        def work() -> None:
            try:
                result = self._analyst.answer(method, request)
            except Exception as error:
                self._fail_request(message_id, *_error_response(error))
            else:
                with self._responding:
                    if not job.is_cancelled:
                        self.connection.respond(message_id, result)
                        del self._unanswered[message_id]

        quick = not method.waits and request.is_function_scope
        job = Job(work, quick=quick, ordered=request.is_union)
        self._unanswered[message_id] = _Unanswered(job, _uris_in(params.json))
        self._analyst.scheduler.submit(job)

    def _fail_request(self, message_id: MessageId, code: int, message: str) -> None:
        """Cancel the request's job and respond with an error, unless it has been answered."""
        with self._responding:
            if message_id in self._unanswered:
                self._unanswered[message_id].job.cancel()
                self.connection.refuse(message_id, code, message)
                del self._unanswered[message_id]

    # The life cycle.

    def _initialise(self, params: Params) -> types.InitializeResult:
        session = self._session
        session.capabilities = params.child("capabilities")
        offered = session.capabilities.child("general").strings("positionEncodings")
        encoding = next((each for each in offered if each in (UTF8, UTF16, UTF32)), UTF16)
        session.addressing.encoding = encoding
        options = params.json.get("initializationOptions")
        if isinstance(options, dict):
            session.settings = session.settings.updated(Params(options, "initializationOptions"))
        elif options not in (None, []):  # Some clients spell an empty object as an empty list.
            # The protocol allows any JSON value here, so this is no reason to refuse.
            self._log_warning("initializationOptions was ignored: it must be an object")
        folders = [folder.get("uri", str) for folder in params.children("workspaceFolders")]
        if not folders and "rootUri" in params:
            folders = [params.get("rootUri", str)]
        elif not folders and "rootPath" in params:
            folders = [uri_of(os.path.abspath(params.get("rootPath", str)))]
        if params.get("processId", int, 0) > 0:
            _exit_with_process(params.get("processId", int))
        self._is_initialised = True
        self._analyst.scheduler.start()
        self._submit_change(lambda: session.change_folders(folders))
        return initialize_result(session.settings, encoding)

    def _register_watchers(self) -> None:
        watching = self._session.capabilities.child("workspace", "didChangeWatchedFiles")
        if watching.get("dynamicRegistration", bool, False):
            registration = file_watcher_registration()
            self.connection.send_request(types.CLIENT_REGISTER_CAPABILITY, registration)

    def shut_down(self) -> None:
        """A script may send all its messages at once, so what is running gets a moment to end."""
        self.is_shut_down = True
        deadline = time.monotonic() + _SECONDS_TO_FINISH
        while self._unanswered and time.monotonic() < deadline:
            time.sleep(0.01)
        for message_id in list(self._unanswered):
            self._fail_request(
                message_id, LSPErrorCodes.RequestCancelled, "the server is shutting down"
            )

    # Notifications.

    def _on_notification(self, name: str, raw: Any) -> None:
        try:
            if name == "exit":
                self.stop.set()
            elif not self._is_initialised or self.is_shut_down:
                return
            elif name == "initialized":
                self._register_watchers()
            elif name == "$/cancelRequest":
                if isinstance(message_id := Params(raw).json.get("id"), int | str):
                    self._fail_request(message_id, LSPErrorCodes.RequestCancelled, "cancelled")
            elif name in self._change_handlers:
                params = Params(raw)
                if name.startswith("textDocument/"):
                    self._fail_requests_about(params.document_uri())
                self._submit_change(lambda: self._change_handlers[name](params))
        except InvalidParamsError as error:
            self._log_warning(f"{name} was ignored: {error}")

    def _log_warning(self, message: str) -> None:
        params = types.LogMessageParams(types.MessageType.Warning, message)
        self.connection.notify(types.WINDOW_LOG_MESSAGE, params)

    def _submit_change(self, apply: Callable[[], None]) -> None:
        self._analyst.scheduler.submit(Job(lambda: self._analyst.change(apply)))

    def _fail_requests_about(self, uri: str) -> None:
        for message_id, unanswered in list(self._unanswered.items()):
            if uri in unanswered.uris:
                self._fail_request(
                    message_id, LSPErrorCodes.ContentModified, "the text has changed"
                )

    def _did_change_configuration(self, params: Params) -> None:
        if isinstance(params.json.get("settings"), dict):
            self._session.configure(params.child("settings", "slicelens"))

    def _did_change_watched_files(self, params: Params) -> None:
        paths = [self._session.path(each.get("uri", str)) for each in params.children("changes")]
        # Open files are read from their buffers, so saving one changes nothing.
        if not all(path in self._session.addressing.opened for path in paths):
            self._analyst.watcher.note_reported_change()

    def _did_change_folders(self, params: Params) -> None:
        added, removed = (
            [folder.get("uri", str) for folder in params.child("event").children(key)]
            for key in ("added", "removed")
        )
        self._session.change_folders(added, removed)


def _error_response(error: Exception) -> tuple[int, str]:
    """The code and message of the error response. A fault of ours is also logged."""
    if isinstance(error, InvalidParamsError):
        return ErrorCodes.InvalidParams, str(error)
    if isinstance(error, OutdatedError):
        return LSPErrorCodes.ContentModified, str(error)
    if isinstance(error, InputError):
        return LSPErrorCodes.RequestFailed, str(error)
    record_fault(error)
    logging.getLogger(__name__).error("a request failed", exc_info=error)
    return ErrorCodes.InternalError, describe_fault(error)


def _uris_in(params: Json) -> list[str]:
    places = [params.get(key) for key in ("textDocument", "to", "about")]
    return [place["uri"] for place in places if isinstance(place, dict) and "uri" in place]


def _exit_with_process(client: int) -> None:
    """Exit when the process with this id does.

    Waiting for the input to end is not enough, as another process may have inherited the pipe. A
    client in another container has an id that means nothing here, so one never seen is ignored.
    """

    def is_alive() -> bool:
        try:
            os.kill(client, 0)
        except (ProcessLookupError, OverflowError):
            return False
        except PermissionError:
            pass
        return True

    def watch() -> None:
        while is_alive():
            time.sleep(_SECONDS_BETWEEN_CLIENT_CHECKS)
        os._exit(1)

    # On Windows, `os.kill(pid, 0)` sends Ctrl+C instead of testing for the process.
    if os.name == "posix" and is_alive():
        threading.Thread(target=watch, name="client", daemon=True).start()
