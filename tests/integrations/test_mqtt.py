"""Sensors, through a real Mosquitto and real intake processes."""

import getpass
import json
import subprocess
import time
from contextlib import ExitStack, contextmanager

import pytest
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.publish import single
from pysparkplug._protobuf import Payload

from tests.integrations.accepted import accepted
from tests.integrations.examples import values_of
from tests.support.center import Process, event, wrenchtime
from tests.support.programs import free_port, need, running, self_signed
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
        self.certificate, key = self_signed(folder)
        self.tls_port = free_port()
        self._config.write_text(
            f"listener {self.port} 127.0.0.1\nuser {getpass.getuser()}\npassword_file {passwords}\n"
            f"persistence true\npersistence_location {folder}/\nlog_dest none\n"
            f"listener {self.tls_port} 127.0.0.1\ncertfile {self.certificate}\nkeyfile {key}\n"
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
        single(topic, body, hostname="127.0.0.1", port=self.port, auth=login, **{"qos": 1} | options)

    @contextmanager
    def subscriber(self, topic):
        """Yields the list to which payloads are added."""
        client, payloads, granted = Client(CallbackAPIVersion.VERSION2), [], []
        client.username_pw_set("plant", PASSWORD)
        client.on_message = lambda _client, _data, message: payloads.append(message.payload)
        client.on_subscribe = lambda *_: granted.append(True)
        client.connect("127.0.0.1", self.port)
        client.subscribe(topic)
        client.loop_start()
        try:
            until(lambda: granted)
            yield payloads
        finally:
            client.disconnect()
            client.loop_stop()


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
        yield lambda name="one", url=broker.url, authority=None: Sensors(server, Broker.parse(url, authority), name)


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


async def test_a_retained_fault_after_an_ok_is_a_new_one(server, broker, listener):
    async def listen_until(count, *messages):
        sensors = listener()
        async with in_background(sensors.run()):
            await eventually(lambda: topics(sensors) == 2)
            for asset, word in messages:
                broker.publish(f"plant/{asset}/alarm", word, retain=asset == "press-3")
            return await assets(server, count)

    await listen_until(2, ("press-3", "FAULT"), ("press-3", "OK"), ("marker", "FAULT"))
    # At QoS 0 the broker queues nothing for us, so only the retained copy tells of it.
    broker.publish("plant/press-3/alarm", "FAULT", retain=True, qos=0)

    async def reported_twice():
        return (await assets(server, 0)).count("press-3") == 2

    async with in_background(listener().run()):
        await eventually(reported_twice)


async def test_a_private_authority_is_trusted_for_the_broker_alone(broker, listener, caplog):
    url = broker.url.replace("mqtt:", "mqtts:").replace(str(broker.port), str(broker.tls_port))
    async with in_background(listener(url=url).run()):
        await eventually(lambda: "CERTIFICATE_VERIFY_FAILED" in caplog.text)

    async with in_background((sensors := listener(url=url, authority=broker.certificate)).run()):
        await eventually(lambda: topics(sensors) == 2)


def sparkplug(*metrics):
    """Written with Eclipse Tahu's own schema."""
    return Payload(timestamp=time.time_ns() // 10**6, metrics=metrics).SerializeToString()


async def test_a_sparkplug_gateway_is_asked_for_its_birth_and_then_understood_by_its_aliases(server, broker, listener):
    await filed_site(server, **values_of("sparkplug.yaml"))
    node, device = "spBv1.0/plant/{}/line-1".format, "spBv1.0/plant/{}/line-1/press-3".format
    members = {"metrics": [{"name": "Celsius", "datatype": 2, "int_value": 20}]}

    def born(fault):
        broker.publish(node("NBIRTH"), sparkplug({"name": "bdSeq", "datatype": 8, "long_value": 7}))
        tripped = {"name": "Fault", "alias": 1, "datatype": 11, "boolean_value": fault}
        oil = {"name": "Oil", "alias": 2, "datatype": 19, "template_value": members}
        broker.publish(device("DBIRTH"), sparkplug(tripped, oil))

    async def titles(count):
        return [each["data"]["title"] for each in await accepted(server, count)]

    with broker.subscriber(node("NCMD")) as commands:
        async with in_background((first := listener()).run()):
            await eventually(lambda: topics(first) == 1)
            broker.publish(device("DDATA"), sparkplug({"alias": 1, "boolean_value": True}), qos=0)
            (request,) = Payload.FromString((await eventually(lambda: commands))[0]).metrics
            assert (request.name, request.boolean_value) == ("Node Control/Rebirth", True)
            born(fault=True)
            assert await titles(1) == ["Fault at line-1"]

    async with in_background((second := listener()).run()):
        await eventually(lambda: topics(second) == 1)
        frozen = {"metrics": [{"name": "Celsius", "int_value": 2**32 - 12}]}
        broker.publish(device("DDATA"), sparkplug({"alias": 2, "template_value": frozen}))
        born(fault=True)
        for session in (6, 7):
            broker.publish(node("NDEATH"), sparkplug({"name": "bdSeq", "long_value": session}))
        broker.publish(device("DDATA"), b"\xff not Sparkplug")

        await eventually(lambda: parking.all_parked(server))
        assert await titles(3) == ["Fault at line-1", "Oil at -12 C", "The gateway line-1 is away"]


async def test_a_wrong_password_is_reported_and_not_shown(broker, listener, caplog):
    async with in_background(listener(url=broker.url.replace("hush%2F", "")).run()):
        await eventually(lambda: "Not authorized" in caplog.text)

    assert "hush" not in caplog.text


def test_up_refuses_what_is_no_brokers_address(tmp_path):
    done = wrenchtime("up", "--mqtt", "tcp://user:hush@localhost", "--port", 0, cwd=tmp_path)

    assert (done.returncode, "mqtt://host" in done.stderr, "hush" in done.stderr) == (2, True, False)
