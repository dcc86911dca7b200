"""The files for Compose and Kubernetes. Their commands and settings run here as plain processes."""

import json
import re
import secrets
import shlex
import signal
import subprocess
import sys
from contextlib import ExitStack

import kubernetes_validate
import pytest
import yaml

from tests.support.center import ROOT, Process, environment, wrenchtime
from tests.support.programs import free_port, need, running

SERVICES = ("intake", "planner", "evaluator", "notifier")
SECRETS = {name: secrets.token_hex(16) for name in ("REDIS_PASSWORD", "WRENCHTIME_ADMIN_TOKEN", "GRAFANA_PASSWORD")}
DOCKERFILE = (ROOT / "Dockerfile").read_text()
MANIFESTS = [
    document
    for name in yaml.safe_load((ROOT / "deploy/kubernetes/kustomization.yaml").read_text())["resources"]
    for document in yaml.safe_load_all((ROOT / "deploy/kubernetes" / name).read_text())
]


def compose_config(folder, variables):
    command = [need("docker-compose"), "--file", ROOT / "docker-compose.yml", "--project-directory", folder, "config"]
    return subprocess.run(command, env=environment(**variables), capture_output=True, text=True, check=False)


def from_compose(folder):
    """Each container's command and variables."""
    services = yaml.safe_load(compose_config(folder, SECRETS).stdout)["services"]
    return {name: (services[name]["command"], services[name]["environment"]) for name in ("redis", *SERVICES)}


def from_kubernetes(_):
    found = {}
    for workload in (each for each in MANIFESTS if each["kind"] != "Service"):
        (container,), variables = workload["spec"]["template"]["spec"]["containers"], {}

        def expanded(text, known=variables):
            return re.sub(r"\$\((\w+)\)", lambda match: known[match[1]], text)

        for each in container["env"]:
            variables[each["name"]] = (
                expanded(each["value"]) if "value" in each else SECRETS[each["valueFrom"]["secretKeyRef"]["key"]]
            )
        found[container["name"]] = [expanded(word) for word in container["args"]], variables
    return found


def of_the_image(instruction):
    return re.findall(rf"^{instruction} (.*)", DOCKERFILE, re.MULTILINE)[-1]


def test_compose_has_no_default_password(tmp_path):
    for missing in SECRETS:
        done = compose_config(tmp_path, {name: value for name, value in SECRETS.items() if name != missing})
        assert (done.returncode != 0, "set it in .env" in done.stderr) == (True, True)


def test_compose_builds_the_image_once_and_never_pulls_a_strangers(tmp_path):
    services = yaml.safe_load(compose_config(tmp_path, SECRETS).stdout)["services"]

    assert [name for name in SERVICES if "build" in services[name]] == ["intake"]
    assert {(services[name]["image"], services[name]["pull_policy"]) for name in SERVICES} == {("wrenchtime", "never")}


def test_the_manifests_are_valid_and_have_probes():
    for manifest in MANIFESTS:
        kubernetes_validate.validate(manifest, "1.31", strict=True)
        for container in manifest["spec"].get("template", {}).get("spec", {}).get("containers", ()):
            assert container.keys() >= {"livenessProbe", "readinessProbe"}


def test_the_image_copies_what_exists_compiles_at_build_and_is_not_root(compiled):
    assert all(
        (ROOT / name).exists()
        for line in re.findall(r"^COPY (?!--)(.*) \S+$", DOCKERFILE, re.MULTILINE)
        for name in line.split()
    )
    subprocess.run([sys.executable, *shlex.split(re.search(r"RUN \S+/python (-c .*)", DOCKERFILE)[1])], check=True)
    assert int(of_the_image("USER")) > 0


def test_compose_and_kubernetes_run_the_same_commands_with_the_same_settings(tmp_path):
    def essentials(containers):
        unused = ("WRENCHTIME_MQTT", "REDIS_PASSWORD")
        return {
            name: (command, {key: value for key, value in variables.items() if key not in unused})
            for name, (command, variables) in containers.items()
        }

    assert essentials(from_compose(tmp_path)) == essentials(from_kubernetes(tmp_path))


@pytest.mark.usefixtures("compiled")
def test_those_commands_do_the_job_log_an_events_id_through_all_four_services_and_drain_on_sigterm(tmp_path, receiver):
    containers, port = from_compose(tmp_path), free_port()
    image = dict(pair.split("=") for pair in of_the_image("ENV").split() if pair.startswith("WRENCHTIME_"))
    health_check = [sys.executable, *json.loads(of_the_image("HEALTHCHECK").partition("CMD ")[2])[1:]]

    with ExitStack() as stack:
        # Only the addresses differ, as each container has a network of its own.
        _, *flags = containers["redis"][0]
        stack.enter_context(
            running(need("redis-server"), *flags, "--bind", "127.0.0.1", "--port", port, port=port, cwd=tmp_path)
        )
        processes = {}
        for name in SERVICES:
            command, variables = containers[name]
            variables |= {"WRENCHTIME_REDIS": variables["WRENCHTIME_REDIS"].replace("redis:6379", f"127.0.0.1:{port}")}
            processes[name] = Process(
                tmp_path, *command, token=variables.pop("WRENCHTIME_ADMIN_TOKEN"), **image | variables
            )
            stack.push(processes[name].start())
        for process in processes.values():
            subprocess.run(
                health_check, env=environment(WRENCHTIME_PORT=str(process.wait_until_ready().port)), check=True
            )

        plant = processes["intake"].site("plant", {"technicians": [{"id": "T1"}], "channels": [receiver.channel()]})
        sent = plant.report("breakdown.reported", task="X", duration=30)
        receiver.wait_for("X")
        status = wrenchtime("status", "--json", "--redis", variables["WRENCHTIME_REDIS"])
        assert (status.returncode, json.loads(status.stdout)["warnings"]) == (0, [])

        assert [process.stop(signal.SIGTERM) for process in processes.values()] == [0] * 4
        assert "no planner is running" in wrenchtime("status", "--redis", variables["WRENCHTIME_REDIS"]).stdout

    logs = "".join(process.log() for process in processes.values())
    lines = [json.loads(line) for line in logs.splitlines()]
    assert {line["service"] for line in lines if sent["id"] in line.get("events", ())} == set(SERVICES)
    assert not any(secret in logs for secret in (*SECRETS.values(), receiver.secret))
