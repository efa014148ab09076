"""The product's settings, in a data directory that lasts for one test run."""

import atexit
import os
import shutil
import tempfile

os.environ["TARIFFSITE_DATA_DIR"] = tempfile.mkdtemp(prefix="tariffsite-tests-")
atexit.register(shutil.rmtree, os.environ["TARIFFSITE_DATA_DIR"], ignore_errors=True)
# No test may send a job or a message through a developer's own servers.
os.environ.pop("REDIS_URL", None)
os.environ.pop("EMAIL_URL", None)
for name in list(os.environ):
    if name.startswith(("TARIFFSITE_URL", "TARIFFSITE_REQUIRE_TWO_STEP", "TARIFFSITE_OIDC", "TARIFFSITE_PASSWORDS")):
        del os.environ[name]
os.environ.pop("DATABASE_URL", None)

from tariffsite.settings import *  # noqa: E402, F403
from tariffsite.settings import DATABASES  # noqa: E402

ON_POSTGRESQL = os.environ.get("TEST_ON") == "postgresql"
if ON_POSTGRESQL:
    # The port is known once conftest.py has started a server.
    _server = {"ENGINE": "django.db.backends.postgresql", "HOST": "127.0.0.1", "USER": "tariffsite", "NAME": "postgres"}
    DATABASES["default"] = _server | {"PORT": 1}
else:
    # The very file that a worker started with this environment opens.
    DATABASES["default"]["TEST"] = {"NAME": DATABASES["default"]["NAME"]}

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher", "django.contrib.auth.hashers.PBKDF2PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would first list every static file
