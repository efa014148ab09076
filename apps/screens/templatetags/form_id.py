"""A `{% csrf_token %}` that also gives its form an id, so that no form, ours or Django's, can be without one."""

import secrets
from typing import Any

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html
from django.utils.safestring import SafeString

register = template.Library()


class _TokenAndIdNode(CsrfTokenNode):
    def render(self, context: template.Context) -> SafeString:
        token = super().render(context)
        return format_html('{}<input type="hidden" name="form_id" value="{}">', token, secrets.token_urlsafe(18))


@register.tag
def csrf_token(parser: Any, token: Any) -> CsrfTokenNode:
    return _TokenAndIdNode()
