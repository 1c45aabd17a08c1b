"""Create a lexicon, and find one by name."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from annotation import jobs
from annotation.access import require
from annotation.engines.analyzers import example_records
from annotation.engines.packs import built_in_pack
from annotation.grammar.editing import base_pack
from annotation.inventory.grammar_affixes import follow_grammar
from annotation.models import Action, Job, Tally
from annotation.models.locks import locked
from annotation.transfer.intake import Intake
from annotation.transfer.matching import match
from annotation.transfer.report import Report
from annotation.transfer.storing import store
from lexicon.messages import UserError
from lexicon.models import Lexicon, Membership, Role
from lexicon.spelling import normal

MAX_NAME_LENGTH = 200
SETTINGS = ("name", "retrain_every", "source", "licence")


@transaction.atomic
def create_lexicon(name: str, language: str, owner: User | None, own_pack: Mapping[str, str] | None = None) -> Lexicon:
    lexicon = Lexicon(name=_checked_name(name), language=language, own_pack=dict(own_pack or {}))
    base_pack(lexicon)
    lexicon.save()
    Tally.objects.create(lexicon=lexicon)
    follow_grammar(lexicon)
    if owner:
        Membership.objects.create(lexicon=lexicon, user=owner, role=Role.OWNER)
    return lexicon


def _checked_name(name: str) -> str:
    if not 0 < len(normal(name)) <= MAX_NAME_LENGTH:
        raise UserError(_("A lexicon's name has from 1 to %(most)d characters.") % {"most": MAX_NAME_LENGTH})
    return normal(name)


def change_settings(lexicon: Lexicon, user: User, values: Mapping[str, Any]) -> None:
    """`values` are those of `SETTINGS` that the person changed."""
    require(lexicon, user, Role.OWNER)
    values = {name: _checked_name(value) if name == "name" else value for name, value in values.items()}
    if values:
        with locked(lexicon):
            Lexicon.objects.filter(pk=lexicon.pk).update(**values)
            lexicon.actions.create(user=user, kind=Action.Kind.SETTINGS, data={"fields": list(values)})


def create_example(language: str, owner: User) -> tuple[Lexicon, Job]:
    """A lexicon of the pack's examples, all undecided."""
    pack = built_in_pack(language)
    lexicon = create_lexicon(_("%(language)s example") % {"language": _(pack.title)}, language, owner)
    intake = Intake([replace(record, analysis="") for record in example_records(pack)])
    with locked(lexicon) as tally:
        action = Action.objects.create(lexicon=lexicon, user=owner, kind=Action.Kind.LOAD, summary="examples.tsv")
        store(action, tally, intake, match(lexicon, intake, pack.writing), Report())
    return lexicon, jobs.submit(lexicon, owner, Job.Kind.TRAIN)


def find_lexicon(name: str) -> Lexicon | None:
    """For the command line. Where several lexicons share a name, `#` and a number picks one."""
    found = list(Lexicon.objects.filter(name=normal(name)))
    if not found and name.startswith("#") and name[1:].isdecimal():
        return Lexicon.objects.filter(pk=int(name[1:])).first()
    if len(found) > 1:
        numbers = ", ".join(f"#{lexicon.pk}" for lexicon in found)
        raise UserError(f"Several lexicons are named “{name}”. Give one of these as the name: {numbers}.")
    return next(iter(found), None)


def named_lexicon(name: str) -> Lexicon:
    if lexicon := find_lexicon(name):
        return lexicon
    names = ", ".join(Lexicon.objects.values_list("name", flat=True)[:20]) or "none"
    raise UserError(f"There is no lexicon named “{name}”. The lexicons are: {names}.")
