"""The URL names, task names and API names of release 0.1 are all still there."""

import json
import re
from pathlib import Path

import pytest
from django.urls import URLResolver, get_resolver
from drf_spectacular.generators import SchemaGenerator

from tariffsite import celery_app

HERE = Path(__file__).parent


def released(name):
    return set((HERE / name).read_text().splitlines()[1:])


def named_routes(patterns, prefix="", namespace=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from named_routes(each.url_patterns, f"{prefix}{each.pattern}", inner)
        elif each.name:
            yield f"{namespace}{each.name} {prefix}{each.pattern}"


def alternatives(route):
    """One pattern lists the label of every app that has screens, and a release may add to them."""
    labels = re.search(r"\w+(?:\|\w+)+", route)
    return {route.replace(labels[0], label) for label in labels[0].split("|")} if labels else {route}


def api_names(schema):
    """What a generated client is made of."""
    operations = {(path, methods["get"]["operationId"]) for path, methods in schema["paths"].items()}
    return operations | set(schema["components"]["schemas"])


def test_every_url_name_has_the_pattern_that_it_had():
    today = set().union(*map(alternatives, named_routes(get_resolver().url_patterns)))
    assert set().union(*map(alternatives, released("routes-0.1.txt"))) - today == set()


def test_every_task_has_the_name_that_it_had():
    celery_app.loader.import_default_modules()
    assert released("tasks-0.1.txt") - set(celery_app.tasks) == set()


@pytest.mark.django_db
def test_every_operation_and_component_of_the_api_has_the_name_that_it_had():
    before = json.loads((HERE / "0.1/openapi.json").read_text())
    assert api_names(before) - api_names(SchemaGenerator().get_schema(public=True)) == set()
