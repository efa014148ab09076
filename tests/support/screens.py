"""Reading a screen as its user does."""

import re
from html import unescape

from django.test import Client
from django.urls import reverse
from django.utils.html import strip_tags


def client_for(user):
    client = Client()
    client.force_login(user)
    return client


def address(name, /, *args, **query):
    return reverse(f"admin:{name}", args=args, query=query)


def words(response):
    """The text of a page that was served without fault, on one line."""
    assert response.status_code == 200
    return " ".join(unescape(strip_tags(response.text)).split())


def link(response, text):
    """Where the first link whose text starts so leads."""
    links = re.findall(r'<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', response.text, re.DOTALL)
    found = [unescape(url) for url, label in links if unescape(strip_tags(label)).strip().startswith(text)]
    assert found, f"No link starts with {text!r}."
    return found[0]


def marked(response):
    return [unescape(strip_tags(passage)) for passage in re.findall(r"<mark[^>]*>(.*?)</mark>", response.text)]
