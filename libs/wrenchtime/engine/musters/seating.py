"""Finds people for a task whose time is set, moving others between the posts of placed tasks where that helps."""

from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.musters.arrays import Muster
from wrenchtime.engine.randomness import Generator, below


@inlined
def seat(muster: Muster, task: int, evictions: int, random: Generator) -> bool:
    """Fills every post of a task. If it cannot, the task is left with nobody and all others with whole crews."""
    lineup, posts = muster.lineups[muster.chosen[task]], muster.posts
    busy, _ = _busy(muster, task)
    vacant = 0
    for post in range(lineup.first_post, lineup.post_end):
        # Technicians are numbered so that the lowest bit is the one whom others will miss least.
        idle, held = posts[post].able & ~busy, 0
        for _ in range(posts[post].places):
            if not idle:
                muster.vacancies[vacant] = post
                vacant += 1
            held |= idle & -idle
            idle &= idle - 1
        posts[post].held = held
        muster.crews[task] |= held
        busy |= held
    if vacant and not _fill(muster, vacant, evictions, random):
        muster.crews[task] = 0
        return False
    return True


@inlined
def _busy(muster: Muster, task: int) -> tuple[int, int]:
    """Those who are on at least one task during this one, and those on at least two."""
    once = twice = 0
    for index in range(muster.beside_count[task]):
        crew = muster.crews[muster.beside[task, index]]
        twice |= once & crew
        once |= crew
    return once, twice


@routine
def _fill(muster: Muster, vacant: int, evictions: int, random: Generator) -> bool:
    """Where no chain fills a vacancy, somebody is taken by force, and the posts that they leave are filled in turn."""
    evicted = 0
    while vacant:
        vacant -= 1
        post = muster.vacancies[vacant]
        if _fill_by_chain(muster, post):
            continue
        if not evicted:
            _remember(muster)
        if evicted == evictions:
            _go_back(muster)
            return False
        evicted += 1
        vacant = _evict_for(muster, post, vacant, random)
    return True


@inlined
def _fill_by_chain(muster: Muster, vacancy: int) -> bool:
    """Breadth first: the post takes somebody from a second, which takes from a third, until one finds somebody idle."""
    posts, queue = muster.posts, muster.queue
    queue[0], posts[vacancy].moved, posts[vacancy].queued = vacancy, 0, True
    head, tail, idle = 0, 1, 0
    while head < tail and not idle:
        taker = posts[queue[head]]
        once, twice = _busy(muster, taker.task)
        wanted = taker.able & ~(twice | taker.held | taker.moved)
        idle = wanted & ~once
        if not idle:
            tail = _queue_givers(muster, queue[head], wanted, tail)
        head += 1
    for index in range(tail):
        posts[queue[index]].queued = False
    muster.effort[0] += head
    if not idle:
        return False
    post = queue[head - 1]
    _toggle(muster, post, idle & -idle)
    while post != vacancy:
        _toggle(muster, post, posts[post].gives)
        _toggle(muster, posts[post].taker, posts[post].gives)
        post = posts[post].taker
    return True


@inlined
def _queue_givers(muster: Muster, taker: int, wanted: int, tail: int) -> int:
    posts = muster.posts
    task = posts[taker].task
    for index in range(muster.beside_count[task]):
        other = muster.beside[task, index]
        if muster.crews[other] & wanted:
            lineup = muster.lineups[muster.chosen[other]]
            for post in range(lineup.first_post, lineup.post_end):
                giver = posts[post]
                offered = giver.held & wanted
                if offered and not giver.queued:
                    giver.gives, giver.taker, giver.queued = offered & -offered, taker, True
                    giver.moved = posts[taker].moved | giver.gives
                    muster.queue[tail] = post
                    tail += 1
    return tail


@inlined
def _evict_for(muster: Muster, taker: int, vacant: int, random: Generator) -> int:
    """Gives a post to anybody able, who leaves all that clashes with it. Returns the new number of vacancies."""
    posts = muster.posts
    task, able = posts[taker].task, posts[taker].able & ~posts[taker].held
    member = _any_of(able, random)
    for index in range(muster.beside_count[task]):
        other = muster.beside[task, index]
        if muster.crews[other] & member:
            lineup = muster.lineups[muster.chosen[other]]
            for post in range(lineup.first_post, lineup.post_end):
                if posts[post].held & member:
                    _toggle(muster, post, member)
                    muster.vacancies[vacant] = post
                    vacant += 1
    _toggle(muster, taker, member)
    return vacant


@inlined
def _toggle(muster: Muster, post: int, members: int) -> None:
    """They join the post, or leave it if they hold it."""
    muster.posts[post].held ^= members
    muster.crews[muster.posts[post].task] ^= members


@inlined
def _any_of(members: int, random: Generator) -> int:
    count, rest = 0, members
    while rest:
        count, rest = count + 1, rest & (rest - 1)
    for _ in range(below(random, count)):
        members &= members - 1
    return members & -members


@inlined
def _remember(muster: Muster) -> None:
    for chosen in muster.chosen:
        for post in range(muster.lineups[chosen].first_post, muster.lineups[chosen].post_end):
            muster.posts[post].held_before = muster.posts[post].held


@inlined
def _go_back(muster: Muster) -> None:
    for chosen in muster.chosen:
        for post in range(muster.lineups[chosen].first_post, muster.lineups[chosen].post_end):
            _toggle(muster, post, muster.posts[post].held ^ muster.posts[post].held_before)
