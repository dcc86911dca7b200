"""Sends e-mail to each recipient that is still owed it. Apprise writes the mail, but hides the server's reply codes."""

import smtplib
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from wrenchtime.notifier.attempts import Failure, Settled, recipient_id

_PERMANENT = range(500, 600)


def send_mail(service: Any, title: str, body: str, settled: Settled) -> Failure | None:
    """`service` is Apprise's reading of a `mailto://` URL."""
    mails = list(_mails(service, title, body))
    everybody = {recipient_id(address): address for mail in mails for address in mail.to_addrs}
    owed = {address for name, address in everybody.items() if name not in settled.served | settled.refused}
    codes: dict[str, int | None] = {}
    """The reply for each address that has had one; None if it was taken."""
    trouble = None
    try:
        with _session(service) as smtp:
            for mail in mails:
                if addresses := [each for each in mail.to_addrs if each in owed and each not in codes]:
                    codes |= _offer(smtp, service.from_addr[1], addresses, mail.body)
    except smtplib.SMTPResponseException as error:
        codes = dict.fromkeys(owed, error.smtp_code) | codes
    except OSError as error:
        trouble = f"no answer ({type(error).__name__})"

    served = frozenset(recipient_id(address) for address, code in codes.items() if code is None)
    refused = frozenset(recipient_id(address) for address, code in codes.items() if code in _PERMANENT)
    if len(served) == len(owed) and settled.refused.isdisjoint(everybody):
        return None
    if len(served) == len(owed):
        trouble = "some of its recipients refused it for good"
    replies = ", ".join(map(str, sorted({code for code in codes.values() if code})))
    reason = trouble or f"SMTP {replies} for {len(owed) - len(served)} of its recipients"
    return Failure(reason, settled=Settled(served, refused), final=len(served | refused) == len(owed))


def _mails(service: Any, title: str, body: str) -> Iterator[Any]:
    for part in service._build_send_calls(title=title, body=body, body_format="text"):
        yield from service.prepare_emails(
            subject=part["title"],
            body=part["body"],
            notify_format=part["body_format"],
            from_addr=service.from_addr,
            to=service.targets,
            cc=service.cc,
            bcc=service.bcc,
            reply_to=service.reply_to,
            smtp_host=service.smtp_host,
            headers={"X-Application": service.app_id} | service.headers,
            names=service.names,
            tzinfo=service.tzinfo,
        )


@contextmanager
def _session(service: Any) -> Iterator[smtplib.SMTP]:
    tls, seconds = ssl.create_default_context(), service.socket_connect_timeout
    if not service.verify_certificate:
        tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
    smtp = (
        smtplib.SMTP_SSL(service.smtp_host, service.port, timeout=seconds, context=tls)
        if service.secure_mode == "ssl"
        else smtplib.SMTP(service.smtp_host, service.port, timeout=seconds)
    )
    try:
        if service.secure_mode == "starttls":
            smtp.starttls(context=tls)
        if service.user and service.password:
            smtp.login(service.user, service.password)
        yield smtp
    finally:
        with suppress(OSError):
            smtp.quit()
        smtp.close()


def _offer(smtp: smtplib.SMTP, sender: str, addresses: list[str], mail: str) -> dict[str, int | None]:
    try:
        refusals = smtp.sendmail(sender, addresses, mail)
    except smtplib.SMTPRecipientsRefused as error:
        # After a 421, those that had been accepted have not been sent the mail either.
        return {address: error.recipients.get(address, (421,))[0] for address in addresses}
    except smtplib.SMTPDataError as error:
        return dict.fromkeys(addresses, error.smtp_code)
    return {address: refusals[address][0] if address in refusals else None for address in addresses}
