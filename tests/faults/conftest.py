"""One site of each kind serves all of these tests, so each test leaves its site working."""

import pytest

from tests.faults.watched import watched
from tests.support.servers import running_postgres, running_redis


@pytest.fixture(scope="package")
def small_site(tmp_path_factory):
    """On SQLite and the embedded broker."""
    with watched(tmp_path_factory.mktemp("small")) as site:
        yield site


@pytest.fixture(scope="package")
def large_site(tmp_path_factory):
    """On a `postgres` and a `redis` that nothing else uses."""
    with running_postgres() as postgres, running_redis(tmp_path_factory.mktemp("redis")) as redis:
        servers = {"DATABASE_URL": f"{postgres.url}/postgres", "REDIS_URL": redis.url}
        with watched(tmp_path_factory.mktemp("large"), **servers) as site:
            site.postgres, site.redis = postgres, redis
            yield site


@pytest.fixture(params=["small_site", "large_site"], ids=["sqlite", "postgresql"])
def either_site(request):
    return request.getfixturevalue(request.param)
