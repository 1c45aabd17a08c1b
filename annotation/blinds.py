"""Close the pages that show what the model has learned, while blind work hides its proposals."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from annotation.access import hides_model, role_in, visible_lexicons
from annotation.views.common import Request

# Their tables list undecided words under the roots and affixes proposed for them.
_REVEALING = ("model", "model-table")


class HideModelMiddleware(MiddlewareMixin):
    def process_view(self, request: Request, view: Any, args: Any, kwargs: dict[str, Any]) -> None:
        if request.resolver_match and request.resolver_match.view_name in _REVEALING:
            lexicon = visible_lexicons(request.user).filter(pk=kwargs["lexicon_id"]).first()
            if lexicon and hides_model(lexicon, role_in(lexicon, request.user)):
                raise PermissionDenied(_("While blind work hides the proposals, only a curator can see the model."))
