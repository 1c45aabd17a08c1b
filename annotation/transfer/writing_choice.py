"""A lexicon's writing system: guessed from its files, until a person says otherwise."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation import jobs
from annotation.access import require
from annotation.grammar.editing import base_pack
from annotation.models import Action, Job
from lexicon.models import Lexicon, Role
from lexicon.writing_systems import WritingSystem

# Some of the arguments of `WritingSystem.typed`, as a person gave them: {"letters": "!:", "case_matters": True}.
Typed = Mapping[str, Any]


def as_typed(writing: WritingSystem) -> dict[str, Any]:
    return asdict(writing) | {"digraphs": " ".join(writing.digraphs)}


def is_blank(lexicon: Lexicon) -> bool:
    return not lexicon.writing and not lexicon.entries.filter(unloaded=False).exists()


def writing_with(lexicon: Lexicon, guess: WritingSystem, typed: Typed) -> WritingSystem:
    """What the lexicon has once a file with this guess is loaded.

    The first file settles whether case matters, and a later one may add letters. A lexicon whose letters a person
    has set, or that is older than writing systems, takes only the tags that it lacks.
    """
    if is_blank(lexicon):
        found = guess.widened(base_pack(lexicon).writing)
    elif lexicon.writing_is_guess:
        found = lexicon.writing_system.widened(replace(guess, case_matters=False))
    else:
        found = lexicon.writing_system.widened(WritingSystem(guess.tag, gloss_tag=guess.gloss_tag))
    return WritingSystem.typed(**as_typed(found) | dict(typed)) if typed else found


def settings_for(lexicon: Lexicon, writing: WritingSystem, typed: Typed) -> dict[str, Any]:
    """The lexicon's fields that a load sets. Call it before the load's entries are stored."""
    is_guess = (lexicon.writing_is_guess or is_blank(lexicon)) and not typed.keys() & {"letters", "digraphs"}
    return {"writing": _stored(writing), "writing_is_guess": is_guess}


def change_writing(lexicon: Lexicon, user: User, writing: WritingSystem) -> None:
    """No entry and no decision changes. The model is trained again, and the next text is cut by the new letters."""
    require(lexicon, user, Role.OWNER)
    if writing != lexicon.writing_system:
        lexicon.writing, lexicon.writing_is_guess = _stored(writing), False
        lexicon.save(update_fields=["writing", "writing_is_guess"])
        lexicon.actions.create(user=user, kind=Action.Kind.SETTINGS, data={"fields": ["writing"]})
        if lexicon.tally.entries:
            jobs.submit(lexicon, user, Job.Kind.TRAIN)


def _stored(writing: WritingSystem) -> dict[str, Any]:
    return asdict(writing) | {"digraphs": list(writing.digraphs)}


def described(writing: WritingSystem) -> str:
    parts = (
        writing.tag and _("language tag %s") % writing.tag,
        writing.letters and _("these signs are letters: %s") % " ".join(map(_named, writing.letters)),
        _("case matters") if writing.case_matters else "",
        writing.digraphs and _("digraphs %s") % " ".join(writing.digraphs),
        writing.gloss_tag and _("glosses in %s") % writing.gloss_tag,
    )
    return "; ".join(part for part in parts if part) or _("the usual letters, whatever their case")


def _named(sign: str) -> str:
    return sign if sign.isprintable() else f"U+{ord(sign):04X}"
