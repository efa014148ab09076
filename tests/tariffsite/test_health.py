import os
from urllib.parse import urlsplit

import psycopg

from tariffsite import heartbeat


def test_each_part_is_reported_as_it_fails(start_site, redis_server, postgres_cluster, postgres_url):
    site = start_site(REDIS_URL=redis_server.url, DATABASE_URL=postgres_url)
    assert site.health() == (200, {"database": "ok", "broker": "ok", "worker": "ok"})

    redis_server.stop()
    assert site.health() == (503, {"database": "ok", "broker": "down", "worker": "ok"})

    with psycopg.connect(f"{postgres_cluster}/postgres", autocommit=True) as connection:
        connection.execute(f"DROP DATABASE {urlsplit(postgres_url).path[1:]} WITH (FORCE)")
    assert site.health() == (503, {"database": "down", "broker": "down", "worker": "ok"})


def test_a_worker_that_is_absent_or_silent_is_down(client, db, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    response = client.get("/healthz")
    assert (response.status_code, response.json()) == (503, {"database": "ok", "broker": "ok", "worker": "down"})

    beat = tmp_path / "workers" / "celery@office"
    beat.parent.mkdir()
    beat.touch()
    assert client.get("/healthz").status_code == 200

    long_ago = beat.stat().st_mtime - heartbeat.SILENT_AFTER - 1
    os.utime(beat, (long_ago, long_ago))
    assert client.get("/healthz").json()["worker"] == "down"
