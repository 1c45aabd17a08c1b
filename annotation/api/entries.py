"""Entries, their proposals, and decisions on them."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.fields import IntegerField
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.api import serializers
from annotation.api.base import LexiconView
from annotation.engines.base import Json
from annotation.models import Decision, Standing
from annotation.review import deciding, entries, queue
from annotation.review.follow_up import FollowUp
from annotation.views import display
from lexicon.formats.records import EDITABLE
from lexicon.models import Role


@extend_schema(tags=["entries"])
class _EntryView(LexiconView):
    def standings(self) -> QuerySet[Standing]:
        return self.lexicon.standings.select_related("entry__proposal")

    def standing(self, entry_id: int) -> Standing:
        return get_object_or_404(self.standings(), pk=entry_id)

    def rows(self, standings: Sequence[Standing]) -> list[Json]:
        """`display` leaves out what this person may not see."""
        return [
            row | {name: getattr(standing.entry, name) for name in ("uid", "is_sentence", "is_headword", *EDITABLE)}
            for standing, row in zip(standings, display.rows(self.lexicon, self.user, standings), strict=True)
        ]

    def teach(self, follow_up: FollowUp) -> Json:
        return {"proposed_again": display.told_of(self.lexicon, follow_up.run(self.lexicon, self.user))}

    def one(self, entry_id: int, status: int = 200) -> Response:
        return Response(serializers.Entry(self.rows([self.standing(entry_id)])[0]).data, status)


class Entries(_EntryView):
    roles = {"GET": Role.VIEWER, "POST": Role.CURATOR}

    @extend_schema(
        operation_id="list_entries", parameters=[serializers.EntryFilters], responses=serializers.Entry(many=True)
    )
    def get(self, request: Request, **path: int) -> Response:
        """The entries that pass the filters, in the order in which they were loaded."""
        given = self.read(serializers.EntryFilters, request.query_params)
        filters = queue.Filters(**{name: value for name, value in given.items() if name not in ("cursor", "limit")})
        page: Any = self.paginate_queryset(
            queue.filtered(self.lexicon, self.user, filters).select_related("entry__proposal")
        )
        return self.get_paginated_response(serializers.Entry(self.rows(page), many=True).data)

    @extend_schema(operation_id="add_entry", request=serializers.NewEntry, responses={201: serializers.Entry})
    def post(self, request: Request, **path: int) -> Response:
        """Add one entry. For many, load a file."""
        return self.one(entries.add_entry(self.lexicon, self.user, self.read(serializers.NewEntry)).pk, 201)


class _SeenVersion(serializers.StrictSerializer):
    version = IntegerField(required=False, min_value=0, help_text="Refuse if the entry has changed since this version.")


class Entry(_EntryView):
    roles = {"GET": Role.VIEWER, "PATCH": Role.CURATOR, "DELETE": Role.CURATOR}

    @extend_schema(operation_id="get_entry", responses=serializers.Entry)
    def get(self, request: Request, entry_id: int, **path: int) -> Response:
        """An entry with its gold and its proposals."""
        return self.one(entry_id)

    @extend_schema(operation_id="edit_entry", request=serializers.EntryValues, responses=serializers.Entry)
    def patch(self, request: Request, entry_id: int, **path: int) -> Response:
        """Change what the dictionary says."""
        entries.edit_entry(self.standing(entry_id).entry, self.user, self.read(serializers.EntryValues, partial=True))
        return self.one(entry_id)

    @extend_schema(operation_id="delete_entry", parameters=[_SeenVersion], responses={200: serializers.Done})
    def delete(self, request: Request, entry_id: int, **path: int) -> Response:
        """Put an entry out of sight. It can be undone."""
        version = self.read(_SeenVersion, request.query_params).get("version")
        return Response({"action": entries.delete_entry(self.standing(entry_id).entry, self.user, version).pk})


class Proposals(_EntryView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(operation_id="get_proposals", responses=serializers.Proposals)
    def get(self, request: Request, entry_id: int, **path: int) -> Response:
        """The model's analyses of an entry."""
        return Response(serializers.Proposals(self.rows([self.standing(entry_id)])[0]).data)


class History(_EntryView):
    roles = {"GET": Role.VIEWER}
    pagination_class = None  # type: ignore[assignment]

    @extend_schema(operation_id="list_decisions", responses=serializers.Decision(many=True))
    def get(self, request: Request, entry_id: int, **path: int) -> Response:
        """The decisions on an entry, newest first. Other people's blind work stays sealed."""
        return Response(
            serializers.Decision(display.visible_decisions(self.standing(entry_id), self.user), many=True).data
        )


class Decisions(_EntryView):
    roles = {"POST": Role.ANNOTATOR}

    @extend_schema(
        operation_id="decide",
        request=serializers.Rulings,
        responses={201: serializers.Outcome, 409: serializers.Outcome},
    )
    def post(self, request: Request, **path: int) -> Response:
        """Record decisions, all or none, as one action.

        409 means that all were recorded, but that somebody had decided the entries in `conflicts` otherwise since
        the version given. Those are now disputed, with both decisions kept.
        """
        given = self.read(serializers.Rulings)
        rulings = [
            deciding.Ruling(each["entry"], each["version"], each["choices"], each.get("shown"))
            for each in given["decisions"]
        ]
        kind = Decision.Kind.SETTLED if given["settle"] else None
        request_id, later = given.get("request_id", ""), FollowUp()
        outcome = deciding.decide(self.lexicon, self.user, rulings, request_id=request_id, kind=kind, later=later)
        taught = self.teach(later)
        touched = list(self.standings().filter(pk__in=[each.entry_id for each in rulings]).order_by("pk"))
        body = {"action": outcome.action.pk, "conflicts": outcome.conflicts, "entries": self.rows(touched)}
        return Response(serializers.Outcome(body | taught).data, 409 if outcome.conflicts else 201)


class Undo(_EntryView):
    roles = {"POST": Role.ANNOTATOR}

    @extend_schema(operation_id="undo", request=None, responses=serializers.Touched)
    def post(self, request: Request, action_id: int, **path: int) -> Response:
        """Take back your own decisions. A curator may take back any action."""
        action, later = get_object_or_404(self.lexicon.actions, pk=action_id), FollowUp()
        touched = deciding.undo(self.lexicon, self.user, [action], later)
        return Response({"entries": touched} | self.teach(later))
