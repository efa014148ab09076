"""Generation and hashing of secrets: first passwords, recovery codes and tokens."""

from hashlib import sha256

from django.utils.crypto import get_random_string

_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"  # it is often read aloud, or copied from paper


def random_secret(length: int) -> str:
    """A random string with no characters that look alike."""
    return get_random_string(length, _UNMISTAKABLE)


def hash_secret(secret: str) -> str:
    """The hash of a long random secret, which needs neither salt nor a slow hash."""
    return sha256(secret.encode(errors="replace")).hexdigest()
