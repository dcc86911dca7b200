"""A real webhook receiver on loopback, which checks signatures as a user's would."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks import Webhook

from tests.support.waiting import until

SECRET = "whsec_" + "dGhlIHRlc3RzJyBvd24gc2lnbmluZyBrZXk="


class Receiver:
    """`answer(event)` gives a status, or a status and headers. Only what got a 2xx counts as `received`."""

    def __init__(self, secret=SECRET):
        self.secret, self.answer = secret, lambda event: 204
        self.attempts, self.received, self.headers = [], [], []
        self._server = _Server(("127.0.0.1", 0), _Handler)
        self._server.receiver = self
        self.url = f"http://127.0.0.1:{self._server.server_port}/orders"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def channel(self, name="hook", **more):
        return {"id": name, "url": self.url, "secret": self.secret} | more

    def about(self, task, kind=""):
        return [each for each in self.received if each["subject"] == task and each["type"].endswith(kind)]

    def wait_for(self, task, kind="assigned"):
        """The data of the first such message."""
        return until(lambda: self.about(task, kind), what=lambda: f"{kind} for {task}")[0]["data"]


class _Server(ThreadingHTTPServer):
    request_queue_size = 256
    block_on_close = False

    def handle_error(self, request, client_address):
        """A sender that is killed drops its connection."""


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_POST(self):
        receiver, body = self.server.receiver, self.rfile.read(int(self.headers["content-length"]))
        event = Webhook(receiver.secret).verify(body, dict(self.headers)) if receiver.secret else json.loads(body)
        receiver.attempts.append(event)
        answer = receiver.answer(event)
        status, headers = answer if isinstance(answer, tuple) else (answer, {})
        if status < 300:
            receiver.headers.append(self.headers)
            receiver.received.append(event)
        self.send_response(status)
        for name, value in (headers | {"content-length": "0"}).items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *_):
        pass
