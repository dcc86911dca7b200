"""`wrenchtime import --to`: sends a file to a running center."""

import json
import re
from typing import Any
from urllib.parse import quote

import httpx

from wrenchtime.domain.errors import shown
from wrenchtime.importing import ImportOptions

PATIENCE = httpx.Timeout(600, connect=10)


class CenterError(Exception):
    """The center did not take the file. `is_bad_input` if sending it again would not help."""

    def __init__(self, text: str, *, is_bad_input: bool) -> None:
        super().__init__(text)
        self.is_bad_input = is_bad_input


def upload(
    content: bytes, name: str, options: ImportOptions, *, url: str, site: str | None, token: str | None, preview: bool
) -> dict[str, Any]:
    """The center's reply. `url` is the site's address, or the center's if `site` names it or it has only one."""
    found = re.fullmatch(r"(https?://.+?)(?:/v1(?:/sites(?:/([^/]+)(?:/import)?)?)?)?/*", url)
    if not found:
        raise CenterError(f"--to {shown(url)} must be such as http://127.0.0.1:8400/v1/sites/plant", is_bad_input=True)
    headers = {b"Authorization": f"Bearer {token.strip()}".encode()} if token else {}
    query: dict[str, str | bool] = {
        "options": json.dumps(options.model_dump(mode="json", exclude_unset=True)),
        "name": name,
        "preview": preview,
    }
    try:
        with httpx.Client(base_url=f"{found[1]}/v1", headers=headers, timeout=PATIENCE) as client:
            path = found[2] or quote(site or _only_site(client), safe="")
            reply = client.post(f"/sites/{path}/import", content=content, params=query)
            return _body(reply, name, "report")
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        center = re.sub("//[^/]*@", "//", found[1])
        raise CenterError(f"{center} did not answer: {error}", is_bad_input=False) from None


def _only_site(client: httpx.Client) -> str:
    sites = _body(client.get("/sites"), "--to", "sites")["sites"]
    if len(sites) != 1:
        has = f"the sites {', '.join(sites)}" if sites else "no site yet"
        raise CenterError(f"--to: the center has {has}; end the address with /v1/sites/NAME", is_bad_input=True)
    return str(sites[0])


def _body(reply: httpx.Response, subject: str, expected: str) -> dict[str, Any]:
    try:
        body = reply.json()
    except ValueError:
        body = None
    if not isinstance(body, dict) or (expected if reply.is_success else "detail") not in body:
        raise CenterError(
            f"--to: the answer ({reply.status_code}) is not a center's; check the address", is_bad_input=False
        )
    if reply.is_success:
        return body
    lines = [f"{subject}: {line}" for line in str(body["detail"]).split("\n")]
    lines += [f"Settle it with {doubt['flag']}" for doubt in body.get("doubts", ())]
    lines += ["Give a manager's token with --token or WRENCHTIME_TOKEN."] * (reply.status_code in (401, 403))
    raise CenterError("\n".join(lines), is_bad_input=reply.status_code < 500 and reply.status_code not in (412, 429))
