"""The filter bar of the review screen and of the list of entries."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.grammar.editing import analyzer_class_of
from annotation.models import Status
from annotation.review.queue import QUEUES, Filters
from annotation.views.common import cleaned
from lexicon.models import Lexicon

OFFERED_SHAPES = 200


def can_show_patterns(lexicon: Lexicon) -> bool:
    """A word's place in a table would give a hidden proposal away."""
    return analyzer_class_of(lexicon).has_morphs and not lexicon.blind_hides_proposal


class FilterForm(forms.Form):
    order = forms.ChoiceField(
        label=_("Order"),
        required=False,
        choices=(
            ("family", _("by family")),
            ("pattern", _("by pattern")),
            ("teaching", _("most instructive first")),
            ("unsure", _("least sure first")),
            ("text", _("in the order of the file")),
        ),
    )
    status = forms.ChoiceField(
        label=_("Status"),
        required=False,
        choices=(
            ("undecided", _("undecided")),
            ("all", _("all")),
            ("skipped", _("skipped")),
            ("flagged", _("flagged")),
            ("second_look", _("for a second look")),
            ("assigned", _("assigned to me")),
            *Status.choices,
        ),
    )
    kind = forms.ChoiceField(
        label=_("Kind"),
        required=False,
        choices=(("", _("sentences and words")), ("sentence", _("sentences")), ("word", _("words"))),
    )
    listed = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=(("headwords", _("headwords")), ("forms", _("word forms")), ("", _("all"))),
    )
    confidence = forms.ChoiceField(
        label=_("Confidence"),
        required=False,
        choices=(
            ("", _("any")),
            ("low", _("under 0.5")),
            ("middle", _("0.5 to 0.9")),
            ("high", _("0.9 or more")),
        ),
    )
    affix = forms.CharField(label=_("Affix"), required=False, max_length=100)
    root = forms.CharField(label=_("Root"), required=False, max_length=200)
    search = forms.CharField(label=_("Search"), required=False, max_length=5000, widget=forms.SearchInput)
    shape = forms.CharField(label=_("Pattern"), required=False, max_length=200, widget=forms.HiddenInput)
    entry = forms.IntegerField(required=False, min_value=1, max_value=2**62, widget=forms.HiddenInput)

    def __init__(self, lexicon: Lexicon, given: Any, **defaults: str) -> None:
        data = {**defaults, **{name: given[name] for name in self.base_fields if name in given}}
        if data.get("order") == "pattern" and not can_show_patterns(lexicon):
            data["order"] = defaults.get("order", "")
        if data.get("order") != "pattern" or data.get("status") not in QUEUES:
            data.pop("shape", None)
        super().__init__(data)
        hidden = {"affix", "root"} if analyzer_class_of(lexicon).takes_sentences else {"kind"}
        if not data.get("listed") and "listed" not in defaults:
            hidden.add("listed")
        for name in hidden | ({"order"} - set(defaults)):
            del self.fields[name]
        if "order" in self.fields and "root" in hidden:
            self._drop_choices("order", {"family"})
        if "order" in self.fields and not can_show_patterns(lexicon):
            self._drop_choices("order", {"pattern"})
        self.lexicon = lexicon

    def visible_fields(self) -> list[forms.BoundField]:
        """What only a page needs is left until it is drawn."""
        if "status" in self.fields and self.lexicon.memberships.count() < 2:
            # A person working alone meets none of the words of teamwork, unless they are in use.
            in_use = {status for status in ("pending", "disputed") if getattr(self.lexicon.tally, status)}
            self._drop_choices("status", {"assigned", "pending", "disputed"} - in_use)
        for field in self.fields.values():
            field.widget.attrs["dir"] = "auto"
        return super().visible_fields()

    @property
    def is_by_pattern(self) -> bool:
        return self.data.get("order") == "pattern" and self.data.get("status") in QUEUES

    def offer_shapes(self, counts: Mapping[str, int]) -> None:
        """They take the place of the affix, which says less."""
        chosen = self.data.get("shape", "")
        shapes = {shape: counts.get(shape, 0) for shape in (*islice(counts, OFFERED_SHAPES), chosen) if shape}
        choices = [("", _("all")), *((shape, f"{shape} ({count})") for shape, count in shapes.items())]
        self.fields["shape"].widget = forms.Select(choices=choices)
        if not self.data.get("affix"):
            del self.fields["affix"]
        self.order_fields(["order", "shape"])

    def _drop_choices(self, name: str, dropped: set[str]) -> None:
        field: Any = self.fields[name]
        dropped -= {self.data.get(name, "")}
        field.choices = [choice for choice in field.choices if choice[0] not in dropped]

    def filters(self) -> Filters:
        return Filters(**{name: value for name, value in cleaned(self).items() if name != "order" and value})
