"""Sensors, through a real Mosquitto and real intake processes."""

import getpass
import json
import subprocess
from contextlib import ExitStack

import pytest
from paho.mqtt.publish import single

from tests.integrations.accepted import accepted
from tests.integrations.examples import values_of
from tests.support.center import Process, event, wrenchtime
from tests.support.programs import free_port, need, running
from tests.support.stored import filed_site, in_background
from tests.support.waiting import eventually, until
from wrenchtime.intake.broker import Broker
from wrenchtime.intake.center import Center
from wrenchtime.intake.inbound import Inbound
from wrenchtime.intake.sensors import Sensors
from wrenchtime.streams import parking

PASSWORD = "hush/hush"


class Mosquitto:
    """It asks for a password, and keeps its sessions across a restart."""

    def __init__(self, folder):
        self._program, self.port, self._stack = need("mosquitto"), free_port(), ExitStack()
        self.url = f"mqtt://plant:{PASSWORD.replace('/', '%2F')}@127.0.0.1:{self.port}"
        self._config, passwords = folder / "mosquitto.conf", folder / "passwords"
        subprocess.run([need("mosquitto_passwd", "mosquitto"), "-c", "-b", passwords, "plant", PASSWORD], check=True)
        self._config.write_text(
            f"listener {self.port} 127.0.0.1\nuser {getpass.getuser()}\npassword_file {passwords}\n"
            f"persistence true\npersistence_location {folder}/\nlog_dest none\n"
        )

    def start(self):
        self._process = self._stack.enter_context(running(self._program, "-c", self._config, port=self.port))

    def stop(self):
        self._process.terminate()
        self._process.wait()
        self._stack.close()

    def publish(self, topic, body, **options):
        login = {"username": "plant", "password": PASSWORD}
        body = json.dumps(body) if isinstance(body, dict) else body
        single(topic, body, qos=1, hostname="127.0.0.1", port=self.port, auth=login, **options)


@pytest.fixture
def broker(tmp_path):
    broker = Mosquitto(tmp_path)
    broker.start()
    yield broker
    broker.stop()


@pytest.fixture
async def listener(server, broker):
    """Makes intake's MQTT part, in this process."""
    await filed_site(server, **values_of("sensors.yaml"))
    async with in_background(Inbound(Center(server)).run()):
        yield lambda name="one", url=broker.url: Sensors(server, Broker.parse(url), name)


def topics(sensors):
    return sensors.metrics()[1].samples[0].value


async def assets(server, at_least):
    return [each["data"]["asset"] for each in await accepted(server, at_least)]


async def test_across_restarts_nothing_is_lost_and_a_retained_message_counts_once(server, server_url, broker, tmp_path):
    await filed_site(server, **values_of("sensors.yaml"))

    async def heard(asset):
        async def is_there():
            return asset in await assets(server, 0)

        await eventually(is_there)

    with Process(tmp_path, "serve", "intake", "--redis", server_url, WRENCHTIME_MQTT=broker.url) as intake:
        until(lambda: intake.metric("mqtt_topics") == 2)
        broker.publish("plant/retained/alarm", "FAULT", retain=True)
        await accepted(server, 1)
        broker.publish("plant/first/alarm", "FAULT")
        await heard("first")

        broker.stop()
        until(lambda: not intake.metric("mqtt_connected"))
        assert intake.is_ready()
        broker.start()
        broker.publish("plant/after-the-broker/alarm", "FAULT")
        await heard("after-the-broker")

        assert intake.stop() == 0
        broker.publish("plant/while-away/alarm", "FAULT")
        intake.start().wait_until_ready()
        until(lambda: intake.metric("mqtt_topics") == 2)
        broker.publish("plant/last/alarm", "FAULT")
        await heard("last")

        # The message just before a stop may come twice, as its acknowledgement was on its way.
        found = await assets(server, 5)
        assert list(dict.fromkeys(found)) == ["retained", "first", "after-the-broker", "while-away", "last"]
        assert found.count("retained") == 1
        assert "hush" not in intake.log() + intake.http.get("/metrics").text


async def test_a_message_is_not_acknowledged_while_it_cannot_be_stored(server, broker, listener):
    sensors, client = listener(), await server.client()
    async with in_background(sensors.run()):
        await eventually(lambda: topics(sensors) == 2)
        await client.config_set("maxmemory", 1)
        try:
            broker.publish("plant/press-3/alarm", "FAULT")
            await eventually(lambda: topics(sensors) == 0)
        finally:
            await client.config_set("maxmemory", 0)

        assert await assets(server, 1) == ["press-3"]


async def test_readings_are_judged_by_the_rules_and_a_repeat_counts_only_if_it_has_no_time(server, broker, listener):
    sensors, hot = listener(), {"celsius": 93.5, "at": 1_772_431_800}
    async with in_background(sensors.run()):
        await eventually(lambda: topics(sensors) == 2)
        for reading in ({"celsius": 60}, hot, hot, '{"celsius": '):
            broker.publish("plant/oven-1/temperature", reading)
        for word in ("OK", "FAULT", "FAULT"):
            broker.publish("plant/press-3/alarm", word)

        assert await assets(server, 3) == ["oven-1", "press-3", "press-3"]
        (parked,) = await eventually(lambda: parking.all_parked(server))

    assert (await accepted(server))[0]["data"]["title"] == "Overheating at 93.5 C"
    assert (parked.entry.text("topic"), "not valid JSON" in parked.reason) == ("plant/oven-1/temperature", True)


async def test_a_second_intake_takes_over_the_session_and_follows_the_site_file(server, broker, listener):
    first, second = listener("one"), listener("two")
    async with in_background(first.run()) as tasks:
        await eventually(lambda: topics(first) == 2)
        async with in_background(second.run()):
            tasks[0].cancel()
            await eventually(tasks[0].done)
            broker.publish("plant/meanwhile/alarm", "FAULT")
            await accepted(server, 1)

            await filed_site(server, sources=[{"id": "gateway", "topic": "events/#"}])
            await eventually(lambda: topics(second) == 1)
            broker.publish("events/line-2", event("breakdown.reported", asset="as-it-is"))

            assert await assets(server, 2) == ["meanwhile", "as-it-is"]


async def test_a_wrong_password_is_reported_and_not_shown(broker, listener, caplog):
    async with in_background(listener(url=broker.url.replace("hush%2F", "")).run()):
        await eventually(lambda: "Not authorized" in caplog.text)

    assert "hush" not in caplog.text


def test_up_refuses_what_is_no_brokers_address(tmp_path):
    done = wrenchtime("up", "--mqtt", "tcp://user:hush@localhost", "--port", 0, cwd=tmp_path)

    assert (done.returncode, "mqtt://host" in done.stderr, "hush" in done.stderr) == (2, True, False)
