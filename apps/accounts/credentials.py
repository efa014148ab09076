"""Making a secret for a person to type, and keeping one without storing it."""

from hashlib import sha256

from django.utils.crypto import get_random_string

_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"  # it is often read aloud, or copied from paper


def unmistakable(length: int) -> str:
    return get_random_string(length, _UNMISTAKABLE)


def hashed(secret: str) -> str:
    """For a long random secret, which needs neither salt nor a slow hash."""
    return sha256(secret.encode(errors="replace")).hexdigest()
