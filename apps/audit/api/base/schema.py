"""The OpenAPI description of each view, from its parameters and its serializer."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, inline_serializer
from rest_framework import serializers

_DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
_FAULTS = {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "string"}}}
_ERRORS = {
    400: OpenApiResponse(_FAULTS, "Each bad or unknown parameter, by name, and what is wrong with it."),
    401: OpenApiResponse(_DETAIL, "The token is missing, unknown, expired or revoked."),
    403: OpenApiResponse(_DETAIL, "The user has no role."),
    429: OpenApiResponse(_DETAIL, "Too many requests. Retry-After gives the seconds to wait."),
}
_NOT_FOUND = OpenApiResponse(_DETAIL, "There is no such thing, or the user may not see it.")
_CONFLICT = OpenApiResponse(_DETAIL, "The record cannot give this. The detail says why.")


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "apps.audit.api.base.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class ViewSchema(AutoSchema):
    view: Any

    def get_operation_id(self) -> str:
        return type(self.view).__name__

    def get_override_parameters(self) -> list[Any]:
        parameters: list[Any] = [self.view.params_serializer] if self.view.params_serializer().fields else []
        if self._is_list_view():
            about = "What to pass as `since` in the next pull."
            parameters.append(OpenApiParameter("Next-Since", str, "header", description=about, response=[200]))
        return parameters

    def get_response_serializers(self) -> Any:
        serializer = self._page() if self._is_list_view() else self.view.response_serializer
        replies: dict[Any, Any] = {(200, media_type): OpenApiTypes.BINARY for media_type in self.view.file_types()}
        if serializer:
            replies = {
                200: serializer,
                **replies,
                304: OpenApiResponse(None, "It still has the ETag in If-None-Match."),
            }
        if not serializer or self.view.may_conflict:
            replies[409] = _CONFLICT
        return replies | _ERRORS | ({404: _NOT_FOUND} if "{" in self.path else {})

    def _is_list_view(self, serializer: Any = None) -> bool:
        return serializer is None and hasattr(self.view, "rows")

    def _page(self) -> Any:
        fields = {
            "next": serializers.URLField(allow_null=True, help_text="Null on the last page."),
            "next_since": serializers.CharField(help_text="What to pass as `since` in the next pull."),
            **(self.view.page_serializer().get_fields() if self.view.page_serializer else {}),
            "results": self.view.response_serializer(many=True),
        }
        return inline_serializer(f"{self.view.title}Page", fields)
