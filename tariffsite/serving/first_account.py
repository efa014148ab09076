"""The first administrator's account, which `serve` makes on an empty site."""

from django.contrib.auth.models import User
from django.utils.crypto import get_random_string

from apps.accounts.services import SYSTEM_USERNAME

ADMINISTRATOR = "admin"
_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"


def nobody_has_an_account() -> bool:
    return not User.objects.exclude(username=SYSTEM_USERNAME).exists()


def create_first_administrator() -> str:
    """Create the first account. Returns the password, which is stored only as a hash. There is no acting user yet."""
    password = get_random_string(20, _UNMISTAKABLE)
    User.objects.create_superuser(ADMINISTRATOR, password=password)
    return password
