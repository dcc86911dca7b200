"""Web Push, from a phone's subscription to a push service on loopback, which checks what a real one checks."""

import base64
import json
import os
import threading
import time
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import http_ece
import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from joserfc import jwt
from joserfc.jwk import ECKey

from tests.board.screens import workshop
from tests.support.stored import PARTITION, filed_site, in_background
from tests.support.waiting import eventually
from wrenchtime.ledger.outputs import ASSIGNED, WITHDRAWN, Delivery, Notice
from wrenchtime.notifier.service import Notifier
from wrenchtime.streams import push, tokens
from wrenchtime.streams.formats import entry_fields, pack

PHONE_KEY, SECRET = ec.generate_private_key(ec.SECP256R1()), os.urandom(16)
POINT = PHONE_KEY.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)


class PushService(BaseHTTPRequestHandler):
    def do_POST(self):
        content = self.rfile.read(int(self.headers["content-length"]))
        message = json.loads(http_ece.decrypt(content, private_key=PHONE_KEY, auth_secret=SECRET))
        self.server.taken.append((self.path, message, self.headers))
        self.send_response(410 if self.path == "/gone" else 201)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def service():
    with ThreadingHTTPServer(("127.0.0.1", 0), PushService) as service:
        service.taken, service.url = [], f"http://127.0.0.1:{service.server_port}"
        threading.Thread(target=service.serve_forever, args=(0.02,), daemon=True).start()
        yield service
        service.shutdown()


async def issue(server, type_, task, **data):
    times = {"planned_start": "2027-01-04T08:00:00+01:00", "planned_finish": "2027-01-04T09:00:00+01:00"}
    data = {"site": "plant", "task": task, "technician": "T1", **times, **data}
    notice = Notice(id=task, type=type_, time="t", subject=task, technician="T1", data=data, causes=())
    message = pack(Delivery(channel=None, notice=notice, received=None))
    await server.write(("XADD", PARTITION.key("orders"), "*", *entry_fields("plant", message)))


async def test_only_urgent_news_rings_and_only_on_phones_whose_link_and_subscription_still_hold(server, service):
    await filed_site(server)
    caller = tokens.Caller(name="T1", role="technician", site="plant", technician="T1")
    token, _ = await tokens.create(server, caller, datetime.now(UTC))
    for path, token_id in (("/phone", token.id), ("/gone", token.id), ("/revoked", "no-such-token")):
        keys = {"public_key": POINT, "secret": SECRET, "center": "https://plant.example", "created": time.time()}
        phone = push.Subscription(technician="T1", endpoint=service.url + path, token=token_id, **keys)
        await push.subscribe(server, "plant", phone)
    await issue(server, ASSIGNED, "routine", kind="preventive")
    await issue(server, WITHDRAWN, "taken", reason="it goes to T2")
    for _ in ("one channel", "another"):
        await issue(server, ASSIGNED, "emergency", title="Motor trips", kind="corrective")

    def rung():
        return [(message, headers) for path, message, headers in service.taken if path == "/phone"]

    async def has_settled():
        return len(rung()) >= 2 and len(await push.subscriptions_of(server, "plant", "T1")) == 1

    async with in_background(Notifier(server, "test").run()):
        await eventually(has_settled)

    assert sorted(message["task"] for message, _ in rung()) == ["emergency", "taken"]
    assert any("Motor trips" in message["title"] for message, _ in rung())
    assert "/revoked" not in [path for path, *_ in service.taken]
    headers = rung()[0][1]
    public = (await push.signing_key(server)).public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    signed = jwt.decode(headers["authorization"].removeprefix("vapid t=").split(",")[0], ECKey.import_key(public))
    assert (signed.claims["aud"], headers["content-encoding"], headers["urgency"]) == (service.url, "aes128gcm", "high")


def test_a_subscription_needs_https_real_keys_and_a_technician(center, new_site):
    site = new_site(workshop())
    keys = {
        name: base64.urlsafe_b64encode(key).decode().rstrip("=")
        for name, key in {"p256dh": POINT, "auth": SECRET}.items()
    }

    def subscribe(technician="E1", **changes):
        given = {"endpoint": f"https://127.0.0.1:{center.port}/phone", "expirationTime": None, "keys": keys} | changes
        return center.http.put(f"{site.path}/technicians/{technician}/push", json=given).status_code

    assert [subscribe(), subscribe("nobody"), subscribe(endpoint=center.url)] == [204, 404, 422]
    assert [subscribe(keys=keys | {name: "AAAA"}) for name in keys] == [422, 422]
    key = center.http.get("/v1/push").json()["key"]
    assert len(base64.urlsafe_b64decode(key + "==")) == len(POINT)
    assert center.http.get("/v1/push").json()["key"] == key
