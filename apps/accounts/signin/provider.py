"""The exchange with the identity provider. Authlib checks state, signature, issuer, audience, expiry and nonce."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.base_client import MismatchingStateError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from joserfc.errors import JoseError
from requests import RequestException

from apps.accounts.services.single_sign_on import Claims
from apps.looseleaf.refusal import Refused

logger = logging.getLogger(__name__)

SECONDS_TO_WAIT = 10


def send_to_provider(request: HttpRequest, return_to: str) -> HttpResponse:
    with _explained():
        response: HttpResponse = _client().authorize_redirect(request, return_to)
    return response


def claims_of_reply(request: HttpRequest) -> Claims:
    with _explained():
        client = _client()
        audience = {"aud": {"essential": True, "value": client.client_id}}
        token = client.authorize_access_token(request, claims_options=audience)["userinfo"]
        if not (subject := _text(token, "sub", 255)) or subject != token["sub"]:
            raise ValueError("its subject is not text of at most 255 characters")
    return Claims(
        str(client.server_metadata["issuer"]).rstrip("/"),
        subject,
        _text(token, "email", 254),
        *(_text(token, name, 150) for name in ("preferred_username", "given_name", "family_name")),
    )


def _client() -> Any:
    """A new one each time, so that the provider's keys and addresses are never stale."""
    provider = settings.OIDC_PROVIDER
    assert provider is not None
    issuer = provider.issuer.rstrip("/")
    client: Any = OAuth().register(
        "provider",
        client_id=provider.client_id,
        client_secret=provider.client_secret,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid email profile",
            "code_challenge_method": "S256",
            "default_timeout": SECONDS_TO_WAIT,
        },
    )
    if (named := str(client.load_server_metadata().get("issuer"))).rstrip("/") != issuer:
        raise ValueError(f"it calls itself {named}, and TARIFFSITE_OIDC_ISSUER is {provider.issuer}")
    return client


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except MismatchingStateError as error:
        raise Refused("That sign-in has expired. Start again.") from error
    except RequestException as error:
        logger.warning("The identity provider did not answer: %s", error)
        raise Refused("The identity provider is not answering. Try again later, or tell your administrator.") from error
    except (AuthlibBaseError, JoseError, KeyError, RuntimeError, TypeError, ValueError) as error:
        logger.warning("The identity provider's reply was refused: %r", error)
        raise Refused("The identity provider did not sign you in. If this goes on, tell your administrator.") from error


def _text(token: Mapping[str, Any], name: str, longest: int) -> str:
    value = token.get(name)
    return value[:longest] if isinstance(value, str) and value.isprintable() else ""
