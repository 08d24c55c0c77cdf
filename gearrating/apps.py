from django.apps import AppConfig


class GearratingConfig(AppConfig):
    name = "gearrating"

    def ready(self) -> None:
        # Not imported by the package itself, which `gearrating rate` would pay for.
        import gearrating.celery  # noqa: F401
