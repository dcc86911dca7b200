"""What the words in a status or a work type mean."""

import re
from collections.abc import Callable

from wrenchtime.importing.cells import words_of


def _by_words(**patterns: str) -> Callable[[str], str | None]:
    """A reader that gives the first meaning whose pattern matches one of a text's words."""
    compiled = {name: re.compile(pattern, re.VERBOSE) for name, pattern in patterns.items()}

    def read(text: str) -> str | None:
        words = words_of(text)
        return next((name for name, pattern in compiled.items() if any(map(pattern.fullmatch, words))), None)

    return read


_status_in = _by_words(
    cancelled="""can | canc | cancel.* | void(ed)? | reject(ed)? | declined | denied | scrap(ped)? | duplicate
        | deleted | abandoned | skipped | withdrawn | rej | dlfl | dlt | ncmp | lovm | annul.* | anulad[oa]
        | storniert | rebut""",
    done="""comp | completed? | com | closed? | clo | done | finished | repaired | resolved | fixed | teco | clsd | cnf
        | tabg | abgs | terminee? | cloturee? | reparee? | erledigt | abgeschlossen | repariert | cerrad[oa]
        | terminad[oa] | completad[oa] | finalizad[oa] | concluid[oa] | fechad[oa] | chius[oa] | gereed""",
    open="""open(ed)? | reopened | new | requested | pending | planned | scheduled | assigned | unassigned | approved
        | released | created | issued | active | started | progress | inprogress | hold | onhold | paused | waiting
        | awaiting | backlog | draft | ready | overdue | todo | do | incomplete | outstanding | deferred | blocked
        | submitted | wappr | appr | wsch | wmatl | wpcond | inprg | crtd | rel | pcnf | erof | frei | offen | neu
        | ouverte? | cours | nouve(au | lle) | attente | abiert[oa] | abert[oa] | pendiente | apert[oa]""",
)

_NOT_YET = frozenset({"not", "non", "nicht", "partial", "partially", "partly", "be", "until"})


def status_of(text: str) -> str | None:
    """The likes of "not completed" and "to be closed" are open, whatever else they say."""
    return "open" if _NOT_YET.intersection(words_of(text)) else _status_in(text)


kind_of = _by_words(
    corrective="""correcti.* | corretiv. | correttiv. | reactive | breakdown | emergency | repairs? | failure | fault
        | damage | unplanned | unscheduled | cm | em | upm | bd | rm | curati.* | panne | depannage | storung
        | reparatur | instandsetzung | korrektiv | averia""",
    preventive="""prev | preventi.* | preventative | praventiv | predictive | planned | scheduled | routine | recurring
        | inspections? | insp | calibration | cal | lubrication | cycle | pm | ppm | pdm | wartung | inspektion""",
)
