"""The logging configuration: one JSON object a line, or plain text at a terminal."""

import re
import sys
from typing import Any

import structlog
from structlog.typing import EventDict, Processor

from tariffsite.settings.environment import choice

_SECRETS = (
    re.compile(r"(/calendar/)[\w-]+"),
    re.compile(r"(/login/reset/)[\w-]+/[\w-]+"),
    re.compile(r"(://[^\s:/@]*:)[^\s/]+(?=@)"),
    re.compile(r"(\bBearer |\bpassword=)[^\s&'\"]+"),
)


def level() -> str:
    return choice("TARIFFSITE_LOG_LEVEL", ("debug", "info", "warning", "error"), "warning").upper()


def form() -> str:
    return choice("TARIFFSITE_LOG_FORMAT", ("json", "text"), "text" if sys.stderr.isatty() else "json")


def configuration() -> dict[str, Any]:
    """Django's LOGGING."""
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"()": formatter, "as_json": form() == "json"}},
        "filters": {"context": {"()": "tariffsite.log_context.ContextFilter"}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line", "filters": ["context"]}},
        "root": {"handlers": ["stderr"], "level": level()},
        "loggers": {
            "django": {"handlers": [], "level": "ERROR"},
            "celery.beat": {"level": "ERROR"},  # it warns of its own housekeeping
            "waitress.queue": {"level": "ERROR"},  # it warns whenever one request waits for another
        },
    }


def formatter(*, as_json: bool) -> structlog.stdlib.ProcessorFormatter:
    write: Processor = (
        structlog.processors.JSONRenderer()
        if as_json
        else structlog.dev.ConsoleRenderer(
            colors=False, event_key="message", exception_formatter=structlog.dev.plain_traceback
        )
    )
    return structlog.stdlib.ProcessorFormatter(
        processors=[
            structlog.processors.TimeStamper(fmt="iso"),
            structlog.stdlib.add_log_level,
            structlog.stdlib.add_logger_name,
            _add_context,
            structlog.stdlib.ProcessorFormatter.remove_processors_meta,
            structlog.processors.format_exc_info,
            structlog.processors.EventRenamer("message"),
            _hide_secrets,
            write,
        ]
    )


def _add_context(logger: object, method: str, line: EventDict) -> EventDict:
    record = line["_record"]
    return {**line, "process": record.process, **getattr(record, "context", {})}


def _hide_secrets(logger: object, method: str, line: EventDict) -> EventDict:
    return {name: _hidden(value) if isinstance(value, str) else value for name, value in line.items()}


def _hidden(text: str) -> str:
    for secret in _SECRETS:
        text = secret.sub(r"\1[hidden]", text)
    return text
