"""Django's admin, for the site's owners. It changes state through the same functions as the pages."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import Group, User
from django.core.paginator import Paginator
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from annotation import jobs
from annotation.inventory import listing
from annotation.learning import training
from annotation.models import Action, Decision, GrammarEdit, Job, ModelVersion
from annotation.models.tokens import TextEdit, TokenStanding
from annotation.morphemes.applying import start_change
from annotation.review import deciding, entries
from annotation.teams import team
from annotation.texts import editing
from annotation.transfer.lexicons import SETTINGS, change_settings, create_lexicon
from annotation.views.common import Request
from annotation.views.home import languages
from annotation.views.learning.model import roll_back_and_tell
from annotation.views.merging import MergingForm
from annotation.views.texts.listing import texts_response
from annotation.views.transfer.exporting import export_response
from lexicon.formats.records import EDITABLE
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon, Membership, Role
from lexicon.morpheme_models import Morpheme, Sense
from lexicon.spelling import search_key
from lexicon.text_models import Text

COUNTED_ROWS = 10_000


def _user(request: HttpRequest) -> User:
    return cast(User, request.user)


class CappedPaginator(Paginator):  # type: ignore[type-arg]
    """Counting stops early, since a count of every row is what makes a large list slow."""

    @cached_property
    def count(self) -> int:
        return int(cast(Any, self.object_list).order_by().values("pk")[:COUNTED_ROWS].count())


class RowForm(MergingForm, forms.ModelForm):  # type: ignore[type-arg]
    def changes(self, names: Iterable[str]) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in names if name in self.changed_data}


class QuickAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    form = RowForm
    paginator = CappedPaginator
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    ordering = ("-pk",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().changeform_view(request, *args, **kwargs)
        except UserError as error:
            self.message_user(request, str(error), messages.ERROR)
            return HttpResponseRedirect(request.path)

    def response_action(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().response_action(request, *args, **kwargs)
        except UserError as error:
            self.message_user(request, str(error), messages.ERROR)
            return None


class ReadOnlyAdmin(QuickAdmin):
    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False


class MembershipInline(admin.StackedInline):  # type: ignore[type-arg]
    """Stacked, because the fields of a tabular inline have no labels for a screen reader."""

    model = Membership
    form = RowForm
    autocomplete_fields = ("user",)
    extra = 0


@admin.register(Lexicon)
class LexiconAdmin(QuickAdmin):
    list_display = ("name", "language", "tally__entries", "tally__gold", "tally__model_number", "created")
    list_filter = ("language",)
    list_select_related = ("tally",)
    search_fields = ("name",)
    fields = ("name", "language", "retrain_every", "source", "licence")
    inlines = (MembershipInline,)
    actions = ("retrain", "propose_again", "export")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return True

    def get_readonly_fields(self, request: HttpRequest, obj: Lexicon | None = None) -> tuple[str, ...]:
        return ("language",) if obj else ()

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> forms.Field | None:
        if db_field.name == "language":
            return forms.ChoiceField(label=_("Language"), choices=languages)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: Lexicon, form: Any, change: bool) -> None:
        if not change:
            obj.pk = create_lexicon(obj.name, obj.language, None).pk
        change_settings(obj, _user(request), form.changes(SETTINGS))

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        formset.save(commit=False)  # This notes the changes for the admin's history.
        roles: dict[User, int | None] = {}
        for row in formset.initial_forms:
            if row.has_changed():
                roles[User.objects.get(pk=row.initial["user"])] = None
        for row in formset.forms:
            if row.has_changed() and row not in formset.deleted_forms:
                roles[row.cleaned_data["user"]] = row.cleaned_data["role"]
        # A new owner comes before the old one goes.
        for member, role in sorted(roles.items(), key=lambda item: item[1] != Role.OWNER):
            team.set_role(form.instance, _user(request), member, role)

    @admin.action(description=_("Retrain"))
    def retrain(self, request: HttpRequest, lexicons: QuerySet[Lexicon]) -> None:
        for lexicon in lexicons:
            self.message_user(request, f"{lexicon}: {training.request_training(lexicon, _user(request))}")

    @admin.action(description=_("Propose again"))
    def propose_again(self, request: HttpRequest, lexicons: QuerySet[Lexicon]) -> None:
        for lexicon in lexicons:
            self.message_user(request, f"{lexicon}: {jobs.submit(lexicon, _user(request), Job.Kind.PROPOSE)}")

    @admin.action(description=_("Export the gold"))
    def export(self, request: HttpRequest, lexicons: QuerySet[Lexicon]) -> HttpResponseBase:
        return export_response(_only(lexicons), "tsv", everything=False)


class EntryForm(RowForm):
    def clean_text(self) -> str:
        try:
            if "text" in self.changed_data:
                entries.check_spelling(self.instance, self.cleaned_data["text"])
        except UserError as error:
            raise forms.ValidationError(str(error)) from error
        return str(self.cleaned_data["text"])


@admin.register(Entry)
class EntryAdmin(QuickAdmin):
    form = EntryForm
    list_display = ("text", "root", "gloss", "standing__status", "lexicon")
    list_filter = ("lexicon", "standing__status", "is_sentence", "is_headword")
    list_select_related = ("lexicon", "standing")
    sortable_by = ()
    search_fields = ("search_text",)
    fields = ("lexicon", *EDITABLE)
    actions = ("delete",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return True

    def get_readonly_fields(self, request: HttpRequest, obj: Entry | None = None) -> tuple[str, ...]:
        return ("lexicon",) if obj else ()

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return queryset.filter(search_text__contains=search_key(search_term)) if search_term else queryset, False

    def save_model(self, request: HttpRequest, obj: Entry, form: Any, change: bool) -> None:
        if change:
            entries.edit_entry(obj, _user(request), form.changes(EDITABLE))
        else:
            values = {name: form.cleaned_data[name] for name in EDITABLE}
            obj.pk = entries.add_entry(obj.lexicon, _user(request), values).pk

    @admin.action(description=_("Delete (can be undone in the lexicon)"))
    def delete(self, request: HttpRequest, chosen: QuerySet[Entry]) -> None:
        decided = list(chosen.filter(deleted=False, standing__is_open=False).values_list("text", flat=True))
        for entry in chosen.filter(deleted=False):
            entries.delete_entry(entry, _user(request))
        if decided:
            text = _("These had been decided: %(words)s. The lexicon's Activity tab can bring them back.")
            self.message_user(request, text % {"words": deciding.first_few(decided)}, messages.WARNING)


class InventoryAdmin(QuickAdmin):
    """A change here reaches every word, as on the morpheme's own page."""

    sortable_by = ()

    def save_model(self, request: HttpRequest, obj: Morpheme | Sense, form: Any, change: bool) -> None:
        morpheme, name = (obj, "morpheme") if isinstance(obj, Morpheme) else (obj.morpheme, "sense")
        values = form.changes(("form", "kind", "gloss"))
        done = start_change(morpheme.lexicon, _user(request), {name: obj.pk, **values}) if values else None
        if isinstance(done, Job):
            self.message_user(request, str(done))


@admin.register(Morpheme)
class MorphemeAdmin(InventoryAdmin):
    list_display = ("__str__", "kind", "in_dictionary", "lexicon")
    list_filter = ("lexicon", "kind", "in_dictionary")
    list_select_related = ("lexicon",)
    search_fields = ("form",)
    fields = ("lexicon", "form", "kind", "entry")
    readonly_fields = ("lexicon", "entry")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Morpheme]:
        """What only blind work has is sealed here too."""
        return listing.visible(None).order_by("-pk")


@admin.register(Sense)
class SenseAdmin(InventoryAdmin):
    list_display = ("gloss", "morpheme", "pos", "definition", "in_dictionary")
    list_filter = ("morpheme__lexicon", "in_dictionary")
    list_select_related = ("morpheme",)
    search_fields = ("gloss", "morpheme__form")
    fields = ("morpheme", "gloss", "pos", "definition")
    readonly_fields = ("morpheme", "pos", "definition")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Sense]:
        return listing.senses().order_by("-pk")


@admin.register(Decision)
class DecisionAdmin(ReadOnlyAdmin):
    list_display = ("entry", "__str__", "kind", "action__user", "action__created", "action__undone")
    list_filter = ("action__lexicon", "kind")
    list_select_related = ("entry", "action__user")
    sortable_by = ()
    search_fields = ("entry__search_text",)
    fields = ("entry", "action", "kind", "choices", "shown", "spelling", "model_number", "blind")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Decision]:
        """A site owner may be the second annotator, so blind work is sealed here too."""
        waits = Q(entry__standing__is_open=True) | Q(entry__deleted=True)
        sealed = waits & (Q(blind=True) | Q(entry__standing__blind=True))
        return cast(QuerySet[Decision], super().get_queryset(request).exclude(sealed))


@admin.register(GrammarEdit)
class GrammarEditAdmin(ReadOnlyAdmin):
    list_display = ("__str__", "lexicon", "action__user", "action__created", "action__undone")
    list_filter = ("lexicon", "table", "action__undone")
    list_select_related = ("lexicon", "action__user")
    search_fields = ("table", "before", "after")
    fields = ("lexicon", "action", "table", "before", "after")
    actions = ("undo",)

    @admin.action(description=_("Undo"))
    def undo(self, request: HttpRequest, edits: QuerySet[GrammarEdit]) -> None:
        for action in Action.objects.filter(grammar_edits__in=edits).distinct().order_by("-pk"):
            deciding.undo(action.lexicon, _user(request), [action])


@admin.register(Text)
class TextAdmin(QuickAdmin):
    list_display = ("title", "lexicon", "tally__sentences", "tally__words", "tally__gold", "created", "deleted")
    list_filter = ("lexicon", "deleted")
    list_select_related = ("lexicon", "tally")
    search_fields = ("title",)
    fields = ("lexicon", "title")
    readonly_fields = ("lexicon",)
    actions = ("export", "delete")

    def save_model(self, request: HttpRequest, obj: Text, form: Any, change: bool) -> None:
        if form.has_changed():
            editing.rename_text(Text.objects.get(pk=obj.pk), _user(request), obj.title)

    @admin.action(description=_("Export as FLExText"))
    def export(self, request: HttpRequest, texts: QuerySet[Text]) -> HttpResponseBase:
        text = _only(texts)
        if text.deleted:
            raise UserError(_("“%(title)s” is deleted.") % {"title": text})
        return texts_response(text.lexicon, [text], "flextext")

    @admin.action(description=_("Delete (can be undone in the lexicon)"))
    def delete(self, request: HttpRequest, texts: QuerySet[Text]) -> None:
        for text in texts.filter(deleted=False):
            editing.delete_text(text, _user(request))


@admin.register(TokenStanding)
class TokenStandingAdmin(ReadOnlyAdmin):
    """It shows gold, and no opinions, which blind work may have sealed."""

    list_display = ("token", "attestation", "attestation__morph_gloss", "status", "text", "token__sentence")
    list_filter = ("text__lexicon", "status")
    list_select_related = ("token__sentence", "attestation", "text")
    sortable_by = ()
    search_fields = ("=token__form",)
    fields = ("token", "text", "status", "attestation", "origin")


@admin.register(TextEdit)
class TextEditAdmin(ReadOnlyAdmin):
    list_display = ("__str__", "text", "sentence", "action__user", "action__created", "action__undone")
    list_filter = ("action__lexicon", "action__undone")
    list_select_related = ("text", "sentence", "action__user")
    sortable_by = ()
    fields = ("action", "text", "sentence", "before", "after")


@admin.register(ModelVersion)
class ModelVersionAdmin(ReadOnlyAdmin):
    list_display = ("__str__", "created", "gold_count", "accuracy", "top_three")
    list_filter = ("lexicon",)
    list_select_related = ("lexicon",)
    search_fields = ("lexicon__name",)
    fields = ("lexicon", "number", "created", "gold_count", "accuracy", "top_three")
    actions = ("roll_back",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[ModelVersion]:
        return cast(QuerySet[ModelVersion], super().get_queryset(request).defer("stored", "measures", "glosser"))

    @admin.action(description=_("Roll back to this"))
    def roll_back(self, request: HttpRequest, versions: QuerySet[ModelVersion]) -> None:
        roll_back_and_tell(cast(Request, request), _only(versions))


def _only(chosen: QuerySet[Any]) -> Any:
    if chosen.count() != 1:
        raise UserError(_("Choose exactly one row for this action."))
    return chosen.get()


admin.site.unregister([Group, User])


class PersonForm(RowForm, UserChangeForm):  # type: ignore[type-arg]
    def clean(self) -> None:
        stays = self.cleaned_data.get("is_active") and self.cleaned_data.get("is_superuser")
        if not stays and not User.objects.filter(is_active=True, is_superuser=True).exclude(pk=self.instance.pk):
            raise forms.ValidationError(_("The site needs an owner. Make somebody else a superuser first."))
        super().clean()


@admin.register(User)
class PersonAdmin(UserAdmin):  # type: ignore[type-arg]
    """Django's groups and permissions mean nothing here, since roles belong to lexicons."""

    form = PersonForm
    shown = ("username", "password", "first_name", "last_name", "email", "is_active", "is_superuser", "last_login")
    fieldsets = ((None, {"fields": shown}),)
    readonly_fields = ("last_login",)
    list_display = ("username", "first_name", "last_name", "is_active", "is_superuser")
    list_filter = ("is_active", "is_superuser")

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = obj.is_superuser  # The admin's own login asks for it.
        super().save_model(request, obj, form, change)
        team.follow_account(obj)

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        """Make an account inactive instead. The page that confirms a deletion would list its sealed notes."""
        return False
