"""The real parts that tests share."""

import gc
import importlib
import itertools
import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from hypothesis import HealthCheck, settings

from tests.support.center import Process
from tests.support.receiver import Receiver
from wrenchtime.cli.main import GC_THRESHOLDS
from wrenchtime.cli.storage import embedded_server
from wrenchtime.streams.keys import PARTITIONS, shared_key
from wrenchtime.streams.server import Server

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# As the command does.
gc.set_threshold(*GC_THRESHOLDS)

LONGEST_FIRST = ("tests/chaos/", "tests/end_to_end/", "tests/live/test_random_days.py", "tests/board/", "tests/cli/")

_site_numbers = itertools.count(1)


def pytest_collection_modifyitems(items):
    """Or one worker would end on a long file while the others stand idle."""
    items.sort(key=lambda item: [not item.nodeid.startswith(each) for each in LONGEST_FIRST])


@pytest.fixture(scope="session")
def server_url(tmp_path_factory):
    """The server that WRENCHTIME_TEST_REDIS names, else a container's where Docker answers, else the embedded one."""
    if url := os.environ.get("WRENCHTIME_TEST_REDIS"):
        yield url
    elif shutil.which("docker") and subprocess.run(["docker", "info"], capture_output=True).returncode == 0:
        with _container() as url:
            yield url
    else:
        with embedded_server(tmp_path_factory.mktemp("server")) as (_, url):
            yield url


@contextmanager
def _container():
    from testcontainers.redis import RedisContainer

    with RedisContainer("redis:7") as container:
        yield f"redis://{container.get_container_host_ip()}:{container.get_exposed_port(6379)}"


@pytest.fixture
async def server(server_url):
    """Cleared of all of Wrenchtime's keys."""
    server = Server(server_url)
    client = await server.client()
    for prefix in (shared_key(""), *(partition.key("") for partition in PARTITIONS)):
        if keys := [key async for key in client.scan_iter(f"{prefix}*", count=5000)]:
            await client.delete(*keys)
    yield server
    await server.close()


def compile_kernels():
    from wrenchtime.engine.warmup import warm_up

    importlib.import_module("wrenchtime.live.decide")
    warm_up(makespan=True)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Once, and not in each worker."""
    compile_kernels()


@pytest.fixture(scope="session")
def compiled():
    """The processes that tests start then find the search in the cache."""
    compile_kernels()


@pytest.fixture(scope="session")
def center(tmp_path_factory, compiled):
    """One `wrenchtime up`, for tests that leave it running and keep to sites of their own."""
    with Process(tmp_path_factory.mktemp("center"), "up") as center:
        yield center


@pytest.fixture
def new_site(center):
    return lambda document: center.site(f"site-{next(_site_numbers)}", document)


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver
