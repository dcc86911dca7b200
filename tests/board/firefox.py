"""An ordinary Firefox, driven through WebDriver BiDi. Playwright drives only a build of its own."""

import itertools
import json
from contextlib import contextmanager

from websockets.sync.client import connect

from tests.support.programs import free_port, need, running
from tests.support.waiting import PATIENCE, until

# Firefox would otherwise ask its maker's hosts for news and settings.
_PREFERENCES = {"network.proxy.type": 1, "network.proxy.http": "127.0.0.1", "network.proxy.ssl": "127.0.0.1"}


@contextmanager
def firefox(profile):
    port = free_port()
    preferences = _PREFERENCES | dict.fromkeys(("network.proxy.http_port", "network.proxy.ssl_port"), free_port())
    (profile / "user.js").write_text(
        "".join(f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in preferences.items())
    )
    command = need("firefox-esr"), "--headless", "--profile", profile, "--remote-debugging-port", port
    with running(*command, port=port), connect(f"ws://127.0.0.1:{port}/session", proxy=None) as socket:
        yield Firefox(socket)


class Firefox:
    def __init__(self, socket):
        self._socket, self._ids, self.errors = socket, itertools.count(1), []
        self.call("session.new", capabilities={})
        self.call("session.subscribe", events=["log.entryAdded"])

    def call(self, method, **parameters):
        self._socket.send(json.dumps({"id": (asked := next(self._ids)), "method": method, "params": parameters}))
        while (message := json.loads(self._socket.recv(PATIENCE))).get("id") != asked:
            if message["params"].get("level") == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def open(self, url):
        context = self.call("browsingContext.create", type="window")["context"]
        self.call("browsingContext.setViewport", context=context, viewport={"width": 1366, "height": 768})
        self.call("browsingContext.navigate", context=context, url=url, wait="complete")
        return Window(self, context)


class Window:
    def __init__(self, browser, context):
        self._call = lambda method, **parameters: browser.call(method, context=context, **parameters)

    def find(self, path):
        """The first element at an XPath, once there is one."""
        locator = {"type": "xpath", "value": path}
        return until(lambda: self._call("browsingContext.locateNodes", locator=locator)["nodes"], what=lambda: path)[0]

    def click(self, path):
        origin = {"type": "element", "element": {"sharedId": self.find(path)["sharedId"]}}
        press = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        moves = [{"type": "pointerMove", "x": 0, "y": 0, "origin": origin}, *press]
        self._call("input.performActions", actions=[{"type": "pointer", "id": "mouse", "actions": moves}])

    def press(self, button):
        self.click(f"//button[normalize-space()='{button}'][not(@aria-disabled='true')]")

    def type(self, label, text):
        self.click(f"//*[@id=//label[.='{label}']/@for]")
        keys = [{"type": kind, "value": letter} for letter in text for kind in ("keyDown", "keyUp")]
        self._call("input.performActions", actions=[{"type": "key", "id": "keyboard", "actions": keys}])
