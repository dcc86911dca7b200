import pytest

from wrenchtime.domain import InputError
from wrenchtime.streams.addresses import Address


def test_sentinels_are_listed_before_the_name_of_their_service():
    address = Address.parse("rediss+sentinel://app:secret@one,two:26380/plant/2")

    assert address == Address("rediss://app:secret@master/2", (("one", 26379), ("two", 26380)), "plant")


@pytest.mark.parametrize(
    "url", ["redis://:secret@host:7000", "redis+sentinel://:secret@host/plant", "unix:///a?password=secret"]
)
def test_an_address_never_shows_its_password(url):
    assert "secret" not in str(Address.parse(url))


@pytest.mark.parametrize("url", ["localhost:6379", "http://:secret@host", "redis://host:port", "redis+sentinel://host"])
def test_a_bad_address_names_the_forms_and_not_itself(url):
    with pytest.raises(InputError, match="--redis is not the address of a server; write redis://") as caught:
        Address.parse(url)
    assert "secret" not in str(caught.value)
