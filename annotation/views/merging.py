"""A form that was open for long must not take back what a colleague has saved meanwhile."""

from functools import cached_property
from typing import Any, cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _


class MergingForm(forms.BaseForm):
    """It sends what it showed along with what was typed. Give it the present values as `initial`.

    A field that was not touched takes the present value. One that both people changed is an error, and the form then
    stands over the colleague's value, so that sending it again is a choice.
    """

    def __getitem__(self, name: str) -> forms.BoundField:
        field = super().__getitem__(name)
        field.field.show_hidden_initial = not (field.is_hidden or field.field.disabled)
        return field

    def has_changed(self) -> bool:
        return bool(self._conflicts) or super().has_changed()

    def full_clean(self) -> None:
        conflicts = self._conflicts
        super().full_clean()
        if conflicts:
            self.add_error(None, forms.ValidationError([*conflicts, _("Nothing was saved.")]))

    @cached_property
    def _conflicts(self) -> list[str]:
        """Finding them also merges the data."""
        if not self.is_bound:
            return []
        data, conflicts = cast(QueryDict, self.data).copy(), []
        for field in self:
            if not field.field.show_hidden_initial:
                continue
            present = "" if field.initial is None else field.initial
            seen = data.get(field.html_initial_name, present)
            if _is_same(field, field.data, seen):
                data[field.html_name] = present
            elif not _is_same(field, present, seen) and not _is_same(field, present, field.data):
                facts = {"field": field.label, "value": _shown(field, present)}
                conflicts.append(_("Somebody changed “%(field)s” to “%(value)s” meanwhile.") % facts)
            data[field.html_initial_name] = present
        self.data = data
        return conflicts


def _is_same(field: forms.BoundField, one: Any, other: Any) -> bool:
    """Browsers send every line break in a way of their own."""
    try:
        first, second = (str(field.field.to_python(each)).splitlines() for each in (one, other))
    except forms.ValidationError:
        return False
    return first == second


def _shown(field: forms.BoundField, value: Any) -> Any:
    return dict(getattr(field.field, "choices", ())).get(value, value)
