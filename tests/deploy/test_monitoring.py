import json
import re
import subprocess

import httpx
import yaml

from tests.support.center import ROOT
from tests.support.programs import free_port, need, running
from tests.support.waiting import until

PROMETHEUS = ROOT / "deploy/prometheus"
RULES = yaml.safe_load((PROMETHEUS / "rules.yml").read_text())["groups"][0]["rules"]
DASHBOARD = json.loads((ROOT / "deploy/grafana/wrenchtime.json").read_text())


def test_the_configuration_is_sound_and_every_alert_has_advice_and_passes_its_tests():
    for command in (["check", "config", "prometheus.yml"], ["test", "rules", "rules.test.yml"]):
        subprocess.run([need("promtool", "prometheus"), *command], cwd=PROMETHEUS, check=True)

    tested = set(re.findall(r"alertname: (\w+)", (PROMETHEUS / "rules.test.yml").read_text()))
    assert tested == {rule["alert"] for rule in RULES if rule["annotations"]["advice"]}
    assert len(tested) == len(RULES)


def test_every_query_of_the_rules_and_the_dashboard_uses_metrics_that_a_real_prometheus_finds(
    center, new_site, tmp_path
):
    document = {"technicians": [{"id": "T1"}], "assets": [{"id": "press", "availability": 0.9}]}
    new_site(document | {"tasks": [{"id": "WO-1", "duration": 5}]}).wait_until_planned("WO-1")
    scrape = {
        "job_name": "wrenchtime",
        "scrape_interval": "1s",
        "static_configs": [{"targets": [f"127.0.0.1:{center.port}"]}],
    }
    (tmp_path / "config.yml").write_text(
        json.dumps({"rule_files": [str(PROMETHEUS / "rules.yml")], "scrape_configs": [scrape]})
    )
    queries = [rule["expr"] for rule in RULES]
    queries += [
        target["expr"].replace("$site", ".+") for panel in DASHBOARD["panels"] for target in panel.get("targets", ())
    ]
    used = set(re.findall(r"wrenchtime_\w+", " ".join([*queries, DASHBOARD["templating"]["list"][0]["query"]])))
    # Only a center with a broker has it, and tests/integrations/test_mqtt.py reads it there.
    used.remove("wrenchtime_mqtt_connected")
    port = free_port()
    flags = [
        f"--config.file={tmp_path}/config.yml",
        f"--storage.tsdb.path={tmp_path}/data",
        f"--web.listen-address=127.0.0.1:{port}",
    ]

    with (
        running(need("prometheus"), *flags, port=port, stderr=subprocess.DEVNULL),
        httpx.Client(base_url=f"http://127.0.0.1:{port}/api/v1", trust_env=False, timeout=30) as api,
    ):

        def scraped(route):
            reply = api.get(route)
            return set(reply.json()["data"] or ()) if reply.is_success else set()

        until(lambda: scraped("label/__name__/values") >= used, what=lambda: used - scraped("label/__name__/values"))
        assert [query for query in queries if not api.get("query", params={"query": query}).is_success] == []
        assert "task" not in scraped("labels")


def test_the_asyncapi_document_describes_every_stream(center):
    document = center.http.get("/asyncapi.json").json()

    addresses = {channel["address"] for channel in document["channels"].values()}
    assert addresses == {"wt:{p0}:inbox", "wt:{p0}:candidates", "wt:{p0}:orders", "wt:{all}:inbound"}
    assert {"Candidates", "Delivery", "EventsAccepted"} <= document["components"]["schemas"].keys()
