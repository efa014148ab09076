"""The filter that shows sheet text without its markup."""

from django import template

from apps.looseleaf.text.body import without_markup

register = template.Library()
register.filter("as_read", without_markup)
