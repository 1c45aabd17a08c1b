"""Who may see and do what. A site owner is a superuser, and owns every lexicon."""

import zlib
from collections.abc import Iterable

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from annotation.bulk import batches
from annotation.models import Standing, Status
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role, entry_key


def visible_lexicons(user: User) -> QuerySet[Lexicon]:
    return Lexicon.objects.all() if user.is_superuser else Lexicon.objects.filter(memberships__user=user)


def role_in(lexicon: Lexicon, user: User | None) -> int:
    """0 for an outsider. No user means the command line, which has the database itself."""
    if user is None or user.is_superuser:
        return Role.OWNER
    return lexicon.memberships.filter(user=user).values_list("role", flat=True).first() or 0


def require(lexicon: Lexicon, user: User | None, least: Role) -> int:
    role = role_in(lexicon, user)
    if role < least:
        raise PermissionDenied(_("This needs the role of %(role)s in the lexicon.") % {"role": least.label})
    return role


def is_blind(lexicon: Lexicon, standing: Standing) -> bool:
    """Whether the entry is waiting for blind decisions. The share is drawn by id, so it is the same for everyone."""
    if standing.status in (Status.PENDING, Status.DELETED):
        return standing.blind
    return standing.is_open and zlib.crc32(standing.entry.uid.encode()) % 100 < lexicon.blind_percent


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
