"""The tables as a given set of migrations leaves them, which need not be as today's code has them."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

FORMAT = 1
MANIFEST = "manifest.json"
_NOT_KEPT = {"django_session"}

Migration = tuple[str, str]


def applied() -> list[Migration]:
    """The last migration of each app that this database has had."""
    loader = MigrationLoader(connection)
    done = loader.applied_migrations.keys() & loader.graph.nodes.keys()
    followed = {parent.key for key in done for parent in loader.graph.node_map[key].parents if parent.key[0] == key[0]}
    return sorted(done - followed)


def models_at(migrations: Iterable[Migration]) -> dict[str, type[Model]]:
    """The models as these migrations leave them, by table."""
    models = MigrationLoader(None).project_state(list(migrations)).apps.get_models(include_auto_created=True)
    kept = (model for model in models if model._meta.managed and not model._meta.proxy)
    return {model._meta.db_table: model for model in kept if model._meta.db_table not in _NOT_KEPT}
