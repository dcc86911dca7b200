"""Opens the board in a browser, for somebody who sits at the machine."""

import os
import sys
import threading
import webbrowser
from collections.abc import Mapping


def has_desktop(platform: str, environment: Mapping[str, str], *, on_terminal: bool) -> bool:
    if not on_terminal or "SSH_CONNECTION" in environment:
        return False
    return platform == "darwin" or bool(environment.get("DISPLAY") or environment.get("WAYLAND_DISPLAY"))


def open_board(address: str) -> None:
    if has_desktop(sys.platform, os.environ, on_terminal=sys.stdout.isatty()):
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=[f"{address}/#site=demo"], daemon=True).start()
