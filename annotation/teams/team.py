"""Who works on a lexicon, by what policy, and on which entries."""

import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.access import require, role_in
from annotation.models import Action, Decision, Invitation, Standing
from annotation.models.credentials import digest_of
from annotation.models.locks import locked
from annotation.review import queue
from annotation.review.deciding import locked_with_policy
from annotation.review.follow_up import FollowUp
from annotation.review.standings import refresh
from annotation.review.token_standings import follow_policy
from lexicon.messages import UserError
from lexicon.models import Lexicon, Membership, Policy, Role


def invite(lexicon: Lexicon, user: User, role: int, lasting: timedelta) -> str:
    """Returns the secret of the link."""
    require(lexicon, user, Role.OWNER)
    # A site owner owns a lexicon without being a member, but one who builds a team belongs to it.
    Membership.objects.get_or_create(lexicon=lexicon, user=user, defaults={"role": Role.OWNER})
    lexicon.invitations.filter(expires__lte=timezone.now()).delete()
    secret = secrets.token_urlsafe(24)
    lexicon.invitations.create(inviter=user, role=role, digest=digest_of(secret), expires=timezone.now() + lasting)
    return secret


def open_invitations() -> QuerySet[Invitation]:
    """A link is good only while its maker could still make it."""
    owner = Membership.objects.filter(lexicon=OuterRef("lexicon"), user=OuterRef("inviter"), role=Role.OWNER)
    may_invite = Q(inviter__is_active=True) & (Q(inviter__is_superuser=True) | Exists(owner))
    return Invitation.objects.filter(may_invite, expires__gt=timezone.now())


def find_invitation(secret: str) -> Invitation | None:
    return open_invitations().filter(digest=digest_of(secret)).first()


def join(invitation: Invitation, user: User) -> None:
    """A member who has the role already leaves the link unused, so an owner may try it before sending it."""
    lexicon = invitation.lexicon
    with locked(lexicon):
        if lexicon.memberships.filter(user=user, role__gte=invitation.role).exists():
            return
        if not open_invitations().filter(pk=invitation.pk).delete()[0]:
            raise UserError(_("This link has expired or has been used. Ask for a new one."))
        _store_role(lexicon, user, user, invitation.role)


def set_role(lexicon: Lexicon, user: User | None, member: User, role: int | None) -> None:
    """No role removes the member, whose decisions stay. Anybody may leave."""
    with locked(lexicon):
        require(lexicon, user, Role.VIEWER if member == user and role is None else Role.OWNER)
        owners = lexicon.memberships.filter(role=Role.OWNER, user__is_active=True)
        if role != Role.OWNER and list(owners.values_list("user", flat=True)) == [member.pk]:
            raise UserError(_("A lexicon needs an owner. Make somebody else an owner first."))
        _store_role(lexicon, user, member, role)


def _store_role(lexicon: Lexicon, user: User | None, member: User, role: int | None) -> None:
    memberships = lexicon.memberships.filter(user=member)
    if role == memberships.values_list("role", flat=True).first():
        return
    if role is None:
        memberships.delete()
    else:
        Membership.objects.update_or_create(lexicon=lexicon, user=member, defaults={"role": role})
    lexicon.actions.create(user=user, kind=Action.Kind.ROLE, summary=member.username, data={"role": role})
    _take_back_from(lexicon, member, role or 0)


def follow_account(member: User) -> None:
    """Call it when an account has been changed: one that is inactive keeps its roles, but can use none."""
    if not member.is_active:
        for lexicon in Lexicon.objects.filter(memberships__user=member):
            with locked(lexicon):
                _take_back_from(lexicon, member, 0)


def _take_back_from(lexicon: Lexicon, member: User, role: int) -> None:
    """What only a higher role may hold: invitations, and entries to decide."""
    if role < Role.OWNER:
        lexicon.invitations.filter(inviter=member).delete()
    if role < Role.ANNOTATOR:
        lexicon.standings.filter(assignee=member).update(assignee=None)
        lexicon.standings.filter(held_by=member).update(held_until=None)


def set_policy(
    lexicon: Lexicon, user: User, policy: str, blind_percent: int = 0, blind_hides_proposal: bool = False
) -> None:
    """Gold is derived again from the same decisions, so going back to the old policy gives the old gold."""
    require(lexicon, user, Role.OWNER)
    decisions = Decision.objects.filter(action__lexicon=lexicon).exclude(kind=Decision.Kind.IMPORTED)
    with locked_with_policy(lexicon) as tally:
        blind_hides_proposal = blind_hides_proposal and blind_percent > 0
        wanted = {"policy": policy, "blind_percent": blind_percent, "blind_hides_proposal": blind_hides_proposal}
        if all(getattr(lexicon, name) == value for name, value in wanted.items()):
            return
        lexicon.actions.create(user=user, kind=Action.Kind.POLICY, data=wanted)
        touched: set[int] = set()
        if policy != lexicon.policy:
            touched.update(decisions.values_list("entry", flat=True))
        elif bool(blind_percent) != bool(lexicon.blind_percent):
            touched.update(decisions.filter(blind=True).values_list("entry", flat=True))
        changes_rules = (policy, bool(blind_percent)) != (lexicon.policy, bool(lexicon.blind_percent))
        lexicon.policy, lexicon.blind_percent = Policy(policy), blind_percent
        lexicon.blind_hides_proposal = blind_hides_proposal
        lexicon.save(update_fields=list(wanted))
        if changes_rules:
            touched |= follow_policy(lexicon, tally)
        gold_changed = refresh(lexicon, tally, sorted(touched))
    if gold_changed:
        FollowUp(gold_changed, must_train=True).run(lexicon, user)


def assign(
    lexicon: Lexicon, user: User, standings: QuerySet[Standing], assignee: User | None, most: int | None = None
) -> int:
    """Give the undecided ones among `standings` to a person, or to anybody again. Returns how many."""
    require(lexicon, user, Role.CURATOR)
    with locked_with_policy(lexicon):
        chosen = standings.filter(is_open=True)
        if assignee is None:
            chosen = chosen.exclude(assignee=None)
        elif not assignee.is_active or (role := role_in(lexicon, assignee)) < Role.ANNOTATOR:
            raise UserError(_("%(name)s may not review this lexicon.") % {"name": assignee})
        else:
            chosen = queue.still_to_decide(lexicon, assignee, role, chosen)
            if most:
                # So that "100 for each" deals out different hundreds, with families kept together.
                chosen = chosen.filter(queue.is_unassigned())
        ids = chosen.order_by("family", "pk").values("pk")[:most]
        count = lexicon.standings.filter(pk__in=ids).update(assignee=assignee, held_until=None)
        if count:
            name = assignee.username if assignee else ""
            lexicon.actions.create(user=user, kind=Action.Kind.ASSIGN, summary=name, data={"count": count})
    return count


def assigned_counts(lexicon: Lexicon) -> dict[int, int]:
    """By user id, how many entries are theirs and still wait for them."""
    waiting = lexicon.standings.filter(~queue.is_unassigned(), is_open=True)
    return dict(waiting.values_list("assignee").annotate(Count("pk")))
