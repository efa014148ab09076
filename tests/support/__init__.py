"""A pytest plugin whose fixtures start real servers on loopback, and stop them by process id."""

pytest_plugins = [
    "tests.support.browser",
    "tests.support.offices",
    "tests.support.servers",
    "tests.support.sites",
    "tests.support.world",
]
