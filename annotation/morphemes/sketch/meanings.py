"""What people say that the abbreviations mean. Each saying is an action, and the last that is not undone holds."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.models import Action
from annotation.models.locks import locked
from annotation.review.deciding import check_text
from lexicon.analysis import glosses_in
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role
from lexicon.spelling import normal


def meanings_of(lexicon: Lexicon) -> dict[str, str]:
    said = lexicon.actions.filter(kind=Action.Kind.LABEL, undone=False).order_by("pk").values_list("data", flat=True)
    return {each["label"]: each["meaning"] for each in said}


def set_meaning(lexicon: Lexicon, user: User, label: str, meaning: str) -> Action | None:
    """An empty meaning brings back the standard one. There is no action if nothing changes."""
    require(lexicon, user, Role.CURATOR)
    label, meaning = normal(label), normal(meaning)
    check_text(label + meaning)
    if glosses_in(label) != [label]:
        raise UserError(_("“%(label)s” is not one abbreviation.") % {"label": label[:60]})
    with locked(lexicon):
        if meanings_of(lexicon).get(label, "") == meaning:
            return None
        data = {"label": label, "meaning": meaning}
        return lexicon.actions.create(user=user, kind=Action.Kind.LABEL, summary=label, data=data)
