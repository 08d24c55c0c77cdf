from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from projects.management.users import user_named
from projects.models import Project, Role


class Command(BaseCommand):
    help = "Give a user a role in a project."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("project", type=int, help="its id, as in the portal's address")
        parser.add_argument("user")
        parser.add_argument("role", choices=Role.values)

    def handle(self, *_: Any, **options: Any) -> None:
        if (project := Project.objects.filter(pk=options["project"]).first()) is None:
            raise CommandError(f"There is no project {options['project']}.")
        member, _created = project.members.update_or_create(
            user=user_named(options["user"]), defaults={"role": options["role"]}
        )
        self.stdout.write(str(member))
