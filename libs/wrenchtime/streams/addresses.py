"""Reads the address of a server, and makes clients for it."""

from dataclasses import dataclass
from typing import Any, Self
from urllib.parse import unquote, urlsplit, urlunsplit

from redis.asyncio import BlockingConnectionPool, Redis, RedisCluster, Sentinel
from redis.asyncio.connection import parse_url
from redis.asyncio.retry import Retry

from wrenchtime.domain.errors import Fault, InputError

MOST_CONNECTIONS = 512
SENTINEL_PORT = 26379

_SENTINEL = "+sentinel"
_FORMS = "redis://host:6379, rediss://host:6380, unix:///path or redis+sentinel://host:26379,host:26379/name"


@dataclass(frozen=True)
class Address:
    url: str
    """Of the server itself. Behind sentinels, it holds only the credentials and options."""
    sentinels: tuple[tuple[str, int], ...] = ()
    service: str = ""

    @classmethod
    def parse(cls, url: str) -> Self:
        try:
            address = cls._behind_sentinels(url) if urlsplit(url).scheme.endswith(_SENTINEL) else cls(url)
            parse_url(address.url)
        except ValueError:
            raise InputError(Fault("--redis", f"is not the address of a server; write {_FORMS}")) from None
        return address

    @classmethod
    def _behind_sentinels(cls, url: str) -> Self:
        parts = urlsplit(url)
        credentials, at, hosts = parts.netloc.rpartition("@")
        service, _, database = parts.path.strip("/").partition("/")
        places = [urlsplit(f"//{host}") for host in hosts.split(",")]
        if not service or not all(place.hostname for place in places):
            raise ValueError
        plain = (parts.scheme.removesuffix(_SENTINEL), f"{credentials}{at}master", f"/{database}", parts.query, "")
        sentinels = tuple((str(place.hostname), place.port or SENTINEL_PORT) for place in places)
        return cls(urlunsplit(plain), sentinels, unquote(service))

    def __str__(self) -> str:
        """Safe to log."""
        parts = urlsplit(self.url)
        place = parts.path if parts.scheme == "unix" else parts.netloc.rpartition("@")[2]
        return f"{self.service} (through its sentinels)" if self.sentinels else place

    def client(self, retry: Retry, *, cluster: bool) -> Any:
        options: dict[str, Any] = {"protocol": 2, "retry": retry, "socket_timeout": 5, "socket_connect_timeout": 1}
        if self.sentinels:
            return self._master(options)
        if cluster:
            return RedisCluster.from_url(self.url, max_connections=2**16, **options)
        return Redis.from_pool(BlockingConnectionPool.from_url(self.url, max_connections=MOST_CONNECTIONS, **options))

    def _master(self, options: dict[str, Any]) -> Any:
        given: dict[str, Any] = dict(parse_url(self.url))
        tls = {name: value for name, value in given.items() if name.startswith("ssl_")}
        tls |= {"ssl": True} if given.get("connection_class") else {}
        for_master = {name: given[name] for name in ("username", "password", "db") if name in given}
        for_sentinels = {"password": given.get("sentinel_password"), "socket_timeout": 1, "protocol": 2, "retry": None}
        sentinel: Any = Sentinel(self.sentinels, sentinel_kwargs=for_sentinels | tls)
        return sentinel.master_for(self.service, max_connections=2**16, **options, **for_master, **tls)
