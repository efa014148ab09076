"""The hashes of the event log. Auditors recompute them, so none of this can ever change."""

import json
from datetime import UTC, date, datetime
from hashlib import sha256

FIRST_PREVIOUS = "0" * 64


def json_value(value: object) -> str:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="microseconds")
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} has no fixed written form.")


def canonical_json(content: object) -> bytes:
    return json.dumps(content, sort_keys=True, separators=(",", ":"), default=json_value).encode()


def digest_of(content: object) -> str:
    return sha256(canonical_json(content)).hexdigest()


def chain_hash(previous: str, digest: str) -> str:
    return sha256((previous + digest).encode()).hexdigest()
