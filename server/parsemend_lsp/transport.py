"""JSON-RPC over pygls, with our own dispatch: every request gets exactly one answer, whatever goes wrong.

Messages are read, and their handlers called, in order on one thread. A handler that has real work to do
returns it as a Later, having taken its snapshot of the document first.
"""

from __future__ import annotations

import json
import logging
import threading
from collections.abc import Callable
from concurrent.futures import Executor
from enum import EnumMeta
from typing import Any, BinaryIO, NamedTuple

from lsprotocol import types
from pygls.io_ import StdoutWriter, run
from pygls.protocol import JsonRPCProtocol, default_converter
from pygls.server import JsonRPCServer

from parsemend.errors import ParsemendError

log = logging.getLogger("parsemend")

Json = dict[str, Any]
Handler = Callable[[Any], object]


class Later(NamedTuple):
    lane: Executor
    work: Callable[[], object]


class Encoded(NamedTuple):
    """A result that is JSON already."""

    json: str


class Refusal(Exception):
    """An answer that is an error with a code of its own."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


def _tolerant_converter() -> Any:
    """A later version of the protocol may add values to any enumeration. They come through as they were sent."""

    def member(value: object, enumeration: Any) -> object:
        return next((known for known in enumeration if known.value == value), value)

    converter: Any = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, EnumMeta):
            converter.register_structure_hook(kind, member)
    return converter


class _LockedWriter(StdoutWriter):
    lock = threading.Lock()

    def write(self, data: bytes) -> None:
        self.write_all([data])

    def write_all(self, parts: list[bytes]) -> None:
        with self.lock:
            self._stdout.writelines(parts)
            self._stdout.flush()


class Connection(JsonRPCProtocol):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.handlers: dict[str, Handler] = {}
        self.refusal: tuple[int, str] | None = None  # the answer to a method that has no handler, if not the usual one
        self.stop = threading.Event()
        self._unanswered: set[int | str] = set()
        self._lock = threading.Lock()
        self._asked = 0

    @staticmethod
    def make() -> Connection:
        protocol = JsonRPCServer(Connection, _tolerant_converter).protocol
        assert isinstance(protocol, Connection)
        return protocol

    def listen(self, reader: BinaryIO, writer: BinaryIO) -> None:
        self.set_writer(_LockedWriter(writer))

        def unreadable(error: Exception, _: object) -> None:
            self._send(id=None, error={"code": types.ErrorCodes.ParseError, "message": str(error)})

        run(self.stop, reader, self, log, unreadable)

    def _send(self, **message: object) -> None:
        self._send_data({"jsonrpc": "2.0", **message})

    def _send_encoded(self, *parts: str) -> None:
        """A part may have megabytes, so they are not joined."""
        assert isinstance(self.writer, _LockedWriter)
        body = [part.encode() for part in parts]
        self.writer.write_all([b"Content-Length: %d\r\n\r\n" % sum(map(len, body)), *body])

    def tell(self, method: str, params: object) -> None:
        self._send(method=method, params=params)

    def ask(self, method: str, params: object = None) -> None:
        """Send a request whose answer does not matter."""
        with self._lock:
            self._asked += 1
            number = self._asked
        self._send(id=f"parsemend-{number}", method=method, **({} if params is None else {"params": params}))

    def structure_message(self, data: Json) -> Json:
        """Parameters get their types in handle_message, where a failure can still be answered."""
        return data

    def _typed(self, method: str, params: object) -> object:
        wanted: Any = types.METHOD_TO_TYPES.get(method, (None,) * 3)[2]
        try:
            return self._converter.structure(params, wanted) if wanted else params
        except Exception as error:
            raise Refusal(types.ErrorCodes.InvalidParams, f"invalid parameters for {method}") from error

    def handle_message(self, message: Any) -> None:
        if not isinstance(message, dict):
            raise ValueError("a message must be an object")
        method, number, params = message.get("method"), message.get("id"), message.get("params")
        if not isinstance(method, str):
            return
        if method == types.CANCEL_REQUEST:
            if isinstance(params, dict) and isinstance(cancelled := params.get("id"), int | str):
                self._answer(cancelled, error={"code": types.LSPErrorCodes.RequestCancelled, "message": "cancelled"})
            return
        request = number if isinstance(number, int | str) else None
        if request is not None:
            self._unanswered.add(request)

        def call() -> object:
            if method not in self.handlers:
                raise Refusal(*(self.refusal or (types.ErrorCodes.MethodNotFound, f"no method {method}")))
            return self.handlers[method](self._typed(method, params))

        self._attempt(method, request, call)

    def _attempt(self, method: str, request: int | str | None, work: Callable[[], object]) -> None:
        if request is not None and request not in self._unanswered:
            return  # it was cancelled while it waited
        try:
            result = work()
        except Refusal as refusal:
            self._answer(request, error={"code": refusal.code, "message": str(refusal)})
        except ParsemendError as error:
            self._answer(request, error={"code": types.LSPErrorCodes.RequestFailed, "message": str(error)})
        except Exception as error:
            log.exception("%s failed", method)
            self._answer(
                request, error={"code": types.ErrorCodes.InternalError, "message": f"{method} failed: {error!r}"}
            )
        else:
            if isinstance(result, Later):
                result.lane.submit(self._attempt, method, request, result.work)
            else:
                self._answer(request, result=result)

    def _answer(self, request: int | str | None, **outcome: object) -> None:
        with self._lock:
            if request is None or request not in self._unanswered:
                return
            self._unanswered.remove(request)
        if isinstance(result := outcome.get("result"), Encoded):
            self._send_encoded(f'{{"jsonrpc":"2.0","id":{json.dumps(request)},"result":', result.json, "}")
        else:
            self._send(id=request, **outcome)
