"""Whether people make a crew, held against trying every set of them."""

from itertools import combinations
from random import Random

from tests.support.generated_sites import generated_site
from tests.support.plain_levels import Levels, size_faults
from wrenchtime.domain.crews import crew_among, crew_fault
from wrenchtime.domain.plans import Situation


def cases():
    """Each way of doing a task, with all the sets of technicians and those of them that make a crew for it."""
    for seed in range(30):
        site = generated_site(seed, tasks=6, technicians=5, features=("needs", "modes", "crews"))
        levels = Levels(site, Situation())
        sets = [each for size in range(6) for each in combinations(site.technician_by_id, size)]
        for way in (way for task in site.tasks for way in task.ways()):
            crews = [each for each in sets if not [*size_faults(way, way, each), *levels.crew_faults(way, each, 0)]]
            yield site.technician_by_id, way, sets, crews


def test_a_crew_has_a_fault_just_when_it_breaks_a_rule():
    for people, way, sets, crews in cases():
        assert [each for each in sets if not crew_fault(way, [people[name] for name in each])] == crews


def test_a_crew_with_the_pinned_is_found_whenever_there_is_one_and_has_nobody_to_spare():
    random = Random(0)
    for people, way, _, crews in (case for case in cases() if case[1].needs):
        names, count = random.sample(list(people), len(people)), random.randint(0, 2)
        crews = [{*each} for each in crews if {*names[:count]} <= {*each}]

        found = crew_among(way, [people[name] for name in names[:count]], [people[name] for name in names[count:]])

        members = found and {each.id for each in found}
        assert members in (crews or [None])
        assert not any(each < members for each in crews)
