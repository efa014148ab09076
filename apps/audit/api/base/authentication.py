"""The API's bearer token authentication, and its permission class."""

from django.contrib.auth.models import User
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from apps.accounts.access import ANY_ROLE, has_role
from apps.accounts.models import Token
from apps.accounts.services.tokens import use_token
from apps.looseleaf.refusal import Refused


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        match request.headers.get("Authorization", "").split():
            case []:
                return None
            case [scheme, secret] if scheme.lower() == "bearer":
                try:
                    token = use_token(secret)
                except Refused as refusal:
                    raise AuthenticationFailed(str(refusal)) from None
                return token.user, token
        raise AuthenticationFailed('Write the header as "Authorization: Bearer TOKEN".')

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer realm="tariffsite"'


class HasRole(BasePermission):
    message = "You have no role for any carrier. Ask your administrator for one."

    def has_permission(self, request: Request, view: object) -> bool:
        return isinstance(request.user, User) and has_role(request.user, ANY_ROLE)
