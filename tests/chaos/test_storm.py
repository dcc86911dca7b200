from tests.chaos import journal
from tests.chaos.audit import Audit
from tests.chaos.storm import VICTIMS, storm


def test_nothing_is_lost_or_doubled_while_every_process_is_killed_and_the_audit_would_notice(tmp_path, compiled):
    report = storm(tmp_path, events=1500, sites=5, kills=len(VICTIMS), seed=1)

    assert report.faults == []
    assert (report.events, report.kills.keys()) == (1500, set(VICTIMS))
    assert min(report.plans, report.orders) > 20

    whole = list(journal.transactions(tmp_path / "journal"))
    twice = next(
        each for each in whole if any(b'"id":"e0"' in word and b"applied" in word for line in each for word in line)
    )
    audit = Audit().read([*whole[: whole.index(twice) + 1], [line for line in twice if b":event:" in line[1]]])
    audit.check_events((f"site-{number}", {"id": "e0", "data": {}}) for number in range(5))
    assert any("e0 was stored 1 and applied 2 times" in fault for fault in audit.faults)
