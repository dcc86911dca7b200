from tests.chaos import journal
from tests.chaos.audit import Audit
from tests.chaos.servers import Replicated
from tests.chaos.storm import BLOWS, storm


def test_nothing_is_lost_or_doubled_while_every_process_is_killed_and_the_audit_would_notice(tmp_path, compiled):
    report = storm(tmp_path, events=1500, sites=5, blows=len(BLOWS) + 1, seed=1)

    assert report.faults == []
    assert (report.events, report.blows.keys()) == (1500, {*BLOWS, "server"})
    assert min(report.plans, report.orders) > 20

    whole = list(journal.transactions(tmp_path / "journal"))
    twice = next(
        each for each in whole if any(b'"id":"e0"' in word and b"applied" in word for line in each for word in line)
    )
    audit = Audit().read([*whole[: whole.index(twice) + 1], [line for line in twice if b":event:" in line[1]]])
    audit.check_events((f"site-{number}", {"id": "e0", "data": {}}) for number in range(5))
    assert any("e0 was stored 1 and applied 2 times" in fault for fault in audit.faults)


def test_nothing_is_lost_or_doubled_in_a_failover_and_a_resharding(tmp_path, compiled):
    report = storm(tmp_path, events=900, sites=3, blows=2, seed=1, server=Replicated, kinds=Replicated.blows)

    assert (report.events, report.blows.keys(), report.faults) == (900, {"failover", "resharding"}, [])
    assert min(report.plans, report.orders) > 10
