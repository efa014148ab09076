"""The `rule_title` template filter, which shows a rule's id in words."""

from django import template

from apps.integrity.rules import rule_title

register = template.Library()
register.filter(rule_title)
