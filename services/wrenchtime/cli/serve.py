"""`wrenchtime serve`: wires one service, and imports none of the others."""

import logging
import socket
from argparse import Namespace

from fastapi import FastAPI

from wrenchtime.cli.listening import admin_token, listen, url_of
from wrenchtime.runtime import logs
from wrenchtime.runtime.certificates import certificate_of
from wrenchtime.runtime.service import Service, health_app, serve
from wrenchtime.streams.server import Server

log = logging.getLogger(__name__)


def run(given: Namespace) -> int:
    logs.configure(given.service, given.log_format, given.log_level)
    server = Server(given.redis, replicas=given.replicas, partitions=given.partitions, creates=True)
    certificate = certificate_of(given.tls_cert, given.tls_key)
    listener = listen(given.host, given.port) if given.listener is None else socket.socket(fileno=given.listener)
    member = given.name or f"{socket.gethostname()}:{listener.getsockname()[1]}"
    service, app = _wire(given, server, member)
    if given.listener is None:
        log.info("listening at %s", url_of(listener, tls=bool(certificate)))
    return serve(service, app or health_app(service), server, listener, certificate)


def _wire(given: Namespace, server: Server, member: str) -> tuple[Service, FastAPI | None]:
    match given.service:
        case "intake":
            from wrenchtime.intake.broker import Broker
            from wrenchtime.intake.identity_provider import Provider, provider_settings
            from wrenchtime.intake.sensors import Sensors
            from wrenchtime.intake.service import Intake

            sensors = Sensors(server, Broker.parse(given.mqtt, given.mqtt_ca), member) if given.mqtt else None
            sign_in = provider_settings(has_admin_token=bool(admin_token()))
            peers = dict(peer.split("=", 1) for peer in given.peer)
            intake = Intake(server, admin_token(), peers, sensors, Provider(sign_in) if sign_in else None)
            return intake, intake.app
        case "planner":
            from wrenchtime.live.effort import Effort
            from wrenchtime.planner.service import Planner

            return Planner(server, member, Effort(seconds=given.search_seconds)), None
        case "evaluator":
            from wrenchtime.evaluator.service import Evaluator

            return Evaluator(server, member), None
        case _:
            from wrenchtime.notifier.service import Notifier

            return Notifier(server, member), None
