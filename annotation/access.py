"""Who may see and do what. A site owner is a superuser, and owns every lexicon."""

import zlib
from collections.abc import Iterable

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import BigAutoField, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from annotation.models import Standing, Status, Tally
from annotation.models.bulk import batches
from annotation.models.plain_sql import objects_where, select
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role, entry_key

_ROLE = "SELECT role FROM lexicon_membership WHERE lexicon_id = %s AND user_id = %s"
_WITH_ROLE = f"SELECT *, ({_ROLE}) AS members_role FROM lexicon_lexicon WHERE id = %s"


def visible_lexicons(user: User) -> QuerySet[Lexicon]:
    return Lexicon.objects.all() if user.is_superuser else Lexicon.objects.filter(memberships__user=user)


def role_in(lexicon: Lexicon, user: User | None) -> int:
    """0 for an outsider. No user means the command line, which has the database itself."""
    if user is None or user.is_superuser:
        return Role.OWNER
    return max((role for (role,) in select(_ROLE, lexicon.pk, user.pk)), default=0)


def lexicon_and_role(lexicon_id: int, user: User) -> tuple[Lexicon, int]:
    """To an outsider the lexicon does not exist."""
    if lexicon_id > BigAutoField.MAX_BIGINT:
        raise Http404
    for lexicon in Lexicon.objects.raw(_WITH_ROLE, [lexicon_id, user.pk, lexicon_id]):
        if role := Role.OWNER if user.is_superuser else vars(lexicon)["members_role"]:
            for tally in objects_where(Tally, "lexicon_id = %s", lexicon_id):
                lexicon.tally = tally
            return lexicon, role
    raise Http404


def require(lexicon: Lexicon, user: User | None, least: Role) -> int:
    return at_least(role_in(lexicon, user), least)


def at_least(role: int, least: Role) -> int:
    if role < least:
        raise PermissionDenied(_("This needs the role of %(role)s in the lexicon.") % {"role": least.label})
    return role


def is_blind(lexicon: Lexicon, standing: Standing) -> bool:
    """Whether the entry is waiting for blind decisions. The share is drawn by id, so it is the same for everyone."""
    if standing.status in (Status.PENDING, Status.DELETED):
        return standing.blind
    return standing.is_open and is_drawn_for_blind_work(lexicon, standing.entry.uid)


def is_drawn_for_blind_work(lexicon: Lexicon, key: str) -> bool:
    return zlib.crc32(key.encode()) % 100 < lexicon.blind_percent


def hides_proposal(lexicon: Lexicon, standing: Standing) -> bool:
    return lexicon.blind_hides_proposal and is_blind(lexicon, standing)


def hides_model(lexicon: Lexicon, role: int) -> bool:
    """Asking the model about any word, or reading what it learned, would give hidden proposals away."""
    return lexicon.blind_hides_proposal and lexicon.blind_percent > 0 and role < Role.CURATOR


def hidden_texts(lexicon: Lexicon, texts: Iterable[str]) -> set[str]:
    """Those of `texts` that are entries with a hidden proposal."""
    if not lexicon.blind_hides_proposal:
        return set()
    keys = {text: entry_key(text) for text in texts}
    hidden = {
        standing.entry.key
        for batch in batches(set(keys.values()))
        for standing in lexicon.standings.filter(entry__lexicon=lexicon, entry__key__in=batch).select_related("entry")
        if is_blind(lexicon, standing)
    }
    return {text for text, key in keys.items() if key in hidden}


def refuse_if_hidden(lexicon: Lexicon, text: str) -> None:
    if hidden_texts(lexicon, [text]):
        raise UserError(_("This entry waits for blind work, so its proposal is hidden."))
