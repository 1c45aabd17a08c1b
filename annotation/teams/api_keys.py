"""The keys with which programs use the API."""

import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.models import ApiKey
from annotation.models.credentials import digest_of
from lexicon.messages import UserError

MAX_NAME_LENGTH = 100
# Noting every use would make each read wait for the write lock.
USE_NOTED_EVERY = timedelta(minutes=10)


def create_key(user: User, name: str) -> str:
    """Returns the secret, which cannot be had again."""
    name = name.strip()
    if not 0 < len(name) <= MAX_NAME_LENGTH or "\0" in name:
        raise UserError(_("A token's name has from 1 to %(most)d characters.") % {"most": MAX_NAME_LENGTH})
    secret = f"morphapp_{secrets.token_urlsafe(32)}"
    ApiKey.objects.create(user=user, name=name, digest=digest_of(secret))
    return secret


def find_key(secret: str) -> ApiKey | None:
    return ApiKey.objects.select_related("user").filter(digest=digest_of(secret), user__is_active=True).first()


def user_of(secret: str) -> User | None:
    key = find_key(secret)
    if key is None:
        return None
    if not key.last_used or key.last_used < timezone.now() - USE_NOTED_EVERY:
        ApiKey.objects.filter(pk=key.pk).update(last_used=timezone.now())
    return key.user
