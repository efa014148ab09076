"""`Refused`, the exception that every service raises for a request that it turns down."""


class Refused(Exception):  # noqa: N818 - the public name
    """A request that was turned down with nothing changed. Its message is a sentence for the user."""
