"""Which Apprise URLs a channel may have: those of e-mail, and of services that are reached over HTTP.

Apprise takes most of a second to load, so only a site that has such a channel pays for it.
"""

import logging
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from apprise import NotifyBase

_LOCAL_ALL_THE_SAME = ("fcm", "vapid", "cups", "cupss")
"""They speak HTTP, but read key files or use a local socket."""
_FILE_OPTIONS = ("pgp", "wkd", "keyfile", "subfile")
"""Prefixes."""


def service_at(url: str) -> "NotifyBase":
    """It follows no redirect. Raises `ValueError`, whose message holds no more of the URL than its scheme."""
    from apprise import Apprise, AppriseAsset, AppriseAttachment
    from apprise.manager_plugins import NotificationManager
    from apprise.plugins import url_to_dict

    # Its warnings quote parts of a URL.
    logging.getLogger("apprise").disabled = True
    scheme, plugins = url.partition("://")[0].lower(), NotificationManager()  # type: ignore[no-untyped-call]
    if scheme not in plugins:
        raise ValueError(f"begins with {scheme}://, which is neither a webhook nor a service that Apprise knows")
    if scheme in _LOCAL_ALL_THE_SAME or not _is_remote(plugins[scheme]):
        raise ValueError(f"begins with {scheme}://; only e-mail and web services that need no local file are allowed")

    unusable = ValueError(f"is not a whole {scheme}:// URL; Apprise's page for the service gives its form")
    try:
        parts: dict[str, Any] = url_to_dict(url) or {}  # type: ignore[no-untyped-call]
    except Exception:
        raise unusable from None
    if any(option.startswith(_FILE_OPTIONS) for option in parts.get("qsd", ())):
        raise ValueError("has an option for keys, which would be read from the center's own files; leave it out")
    asset = AppriseAsset(app_id="Wrenchtime", app_desc="Wrenchtime", app_url="", image_url_mask="", image_url_logo="")
    if (service := Apprise.instantiate(parts | {"redirect": False}, asset=asset)) is None:
        raise unusable
    if any(isinstance(part, AppriseAttachment) and len(part) for part in vars(service).values()):
        raise ValueError("names a template, which would be read from the center's own files; leave it out")
    return service


def _is_remote(plugin: type) -> bool:
    """Judged by what it is built on, so that a new plugin for the desktop or for a device is refused unseen."""
    modules = [sys.modules[kind.__module__] for kind in plugin.__mro__ if kind.__name__.startswith("Notify")]
    own = [module for module in modules if module.__name__ != "apprise.plugins.base"]
    return any(hasattr(module, "requests") or module.__name__ == "apprise.plugins.email.base" for module in own)
