"""PostgreSQL's default compression takes a good part of the time that storing a pair's result needs."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def use_lz4(_: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor != "postgresql":
        return
    with editor.connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)")
        if cursor.fetchone():  # a server may be built without it
            cursor.execute("ALTER TABLE projects_pairrating ALTER COLUMN outcome SET COMPRESSION lz4")


class Migration(migrations.Migration):
    dependencies = [("projects", "0001_initial")]

    operations = [migrations.RunPython(use_lz4, migrations.RunPython.noop)]
