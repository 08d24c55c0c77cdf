from django.contrib.auth.models import User
from django.core.management import CommandError


def user_named(username: str) -> User:
    if (user := User.objects.filter(username=username).first()) is None:
        raise CommandError(f'There is no user "{username}". Make one with: gearrating manage add_user NAME')
    return user
