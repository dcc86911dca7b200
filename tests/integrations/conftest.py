import pytest

from tests.integrations.examples import values_of


@pytest.fixture
def plant(new_site):
    """The examples' site, on the shared center."""
    return new_site(values_of("plant.yaml"))
