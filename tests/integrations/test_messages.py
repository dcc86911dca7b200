"""Orders out of a real center: by e-mail to a real SMTP server, and to the example's webhook receiver."""

import sys
from collections import Counter
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from tests.integrations.examples import FOLDER, values_of
from tests.support.center import environment, wrenchtime
from tests.support.programs import free_port, running
from tests.support.receiver import SECRET
from tests.support.waiting import until


class Mailbox:
    def __init__(self):
        self.port, self.mails, self.refusals = free_port(), [], 0
        self.offers, self.replies = [], {}

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        self.offers.append(address)
        if replies := self.replies.get(address):
            return replies.pop(0)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        if self.refusals:
            self.refusals -= 1
            return "451 Try again later"
        self.mails.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"

    def wait_for(self, words):
        """The recipients and the mail."""
        return until(lambda: [each for each in self.mails if words in each[1]["subject"]])[0]


@pytest.fixture
def mailbox(plant):
    mailbox = Mailbox()
    controller = Controller(mailbox, hostname="127.0.0.1", port=mailbox.port, server_hostname="localhost")
    controller.start()
    plant.put(values_of("messages.yaml", {"2525": mailbox.port}))
    yield mailbox
    plant.put({"channels": []})
    controller.stop()


def test_a_technician_is_mailed_their_own_order_as_plain_text_and_its_withdrawal(plant, mailbox):
    title, notes = "Leak Ünï\r\nBcc: x@example.com", "<b>Isolate</b> first"
    plant.report("breakdown.reported", task="other", skill="electrical", duration=5)
    plant.report("breakdown.reported", task="WO-7", asset="press-3", title=title, notes=notes)

    recipients, mail = mailbox.wait_for("New for T1")
    plant.report("task.cancelled", task="WO-7")

    assert (recipients, mail["subject"]) == (["t1@example.com"], "New for T1: WO-7 Leak Ünï Bcc: x@example.com")
    assert mail.get_content_type() == "text/plain"
    assert mail.get_content().splitlines()[1:] == ["press-3, breakdown", notes]
    assert mailbox.wait_for("Withdrawn from T1: WO-7")[1].get_content().startswith("It was cancelled.")
    assert not [mail for _, mail in mailbox.mails if "for T2" in mail["subject"]]


def test_managers_are_mailed_when_a_proposal_waits_even_if_the_server_refuses_at_first(center, plant, mailbox):
    mailbox.refusals = 1
    plant.put({"policy": {"approval": "manual"}})
    plant.report("task.requested", task="WO-8", duration=30)

    recipients, mail = mailbox.wait_for(f"A plan for {plant.name} awaits approval")

    assert (recipients, "WO-8" in mail.get_content()) == (["managers@example.com"], True)
    assert "the channel managers-mail failed" in center.log()
    assert "managers@example.com" not in center.log() + str(plant.get()) + center.http.get("/metrics").text


def test_each_recipient_is_retried_alone_and_none_after_a_permanent_refusal(center, plant, mailbox):
    good, copied, busy, unknown = (f"{name}@example.com" for name in ("good", "copied", "busy", "unknown"))
    mailbox.replies = {busy: ["452 Mailbox full"], unknown: ["550 No such user"]}
    url = f"mailto://127.0.0.1:{mailbox.port}?from=wt@example.com&to={good},{busy},{unknown}&cc={copied}"
    plant.put({"channels": [{"id": "team", "url": url, "technicians": ["T1"]}]})

    def parked(*words):
        return wrenchtime("parked", *words, "--site", plant.name, cwd=center.folder).stdout

    plant.report("breakdown.reported", task="WO-7", asset="press-3")
    until(lambda: f"{plant.name}: parked a message, as the channel team failed" in center.log())

    assert Counter(mailbox.offers) == {good: 1, copied: 1, busy: 2, unknown: 1}
    assert sorted(address for recipients, _ in mailbox.mails for address in recipients) == [busy, copied, good]
    assert parked("resend", "--all") == "Sent again: 1\n"
    until(lambda: [unknown] in [recipients for recipients, _ in mailbox.mails])
    assert Counter(mailbox.offers) == {good: 1, copied: 1, busy: 2, unknown: 2}


def test_a_test_message_is_tried_once_and_its_outcome_told(plant, mailbox):
    def tried(channel):
        return plant.http.post(f"{plant.path}/channels/{channel}/test")

    mailbox.replies = {"managers@example.com": ["451 Try again later"]}

    assert tried("t1-mail").json()["delivered"]
    assert mailbox.wait_for("Test from")[0] == ["t1@example.com"]
    assert tried("managers-mail").json() == {"delivered": False, "detail": "SMTP 451 for 1 of its recipients"}
    assert tried("t1-mial").status_code == 404


def test_the_example_receiver_verifies_and_prints_an_order(plant, tmp_path):
    port, output = free_port(), tmp_path / "orders"
    command = [sys.executable, FOLDER / "receive_orders.py", port]

    with output.open("w") as out, running(*command, port=port, stdout=out, env=environment(SECRET=SECRET)):
        plant.put({"channels": [{"id": "cmms", "url": f"http://127.0.0.1:{port}", "secret": SECRET}]})
        plant.report("breakdown.reported", task="WO-7", asset="press-3")

        assert until(output.read_text).startswith("work_order.assigned")
        plant.put({"channels": []})
