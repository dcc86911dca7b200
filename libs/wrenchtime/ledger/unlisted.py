"""An asset that the site does not list keeps the spelling with which it first came."""

from wrenchtime.domain.site import folded
from wrenchtime.domain.spellings import Fields
from wrenchtime.ledger.plant import Spelling
from wrenchtime.ledger.state import SiteState


def with_known_asset(state: SiteState, task: Fields) -> Fields:
    if task.asset is None or task.asset in state.site.asset_by_id:
        return task
    if (key := folded(task.asset)) not in state.unlisted:
        state.unlisted[key] = Spelling(text=task.asset)
    known = state.unlisted[key].text
    return task if known == task.asset else task.model_copy(update={"asset": known})


def keep_those_in_use(state: SiteState) -> None:
    named = {each.task.asset for each in (*state.closed.values(), *state.open.values()) if each.task.asset}
    spelled = {folded(name): name for name in sorted(named - state.site.asset_by_id.keys())}
    state.unlisted = {key: state.unlisted.get(key) or Spelling(text=name) for key, name in spelled.items()}
