"""What the API's views share: tokens, limits, paging, and finding the lexicon under a role."""

import json
from collections.abc import Iterable, Mapping
from typing import IO, Any, ClassVar, cast

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from rest_framework import authentication, exceptions, generics, pagination, parsers, renderers, throttling
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from annotation.access import require, visible_lexicons
from annotation.api.errors import TooLarge
from annotation.api.serializers import Error
from annotation.teams import api_keys
from lexicon.models import Lexicon, Role

MAX_JSON_BYTES = 5 * 2**20
MAX_PAGE = 500


class TokenAuthentication(authentication.TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, None]:
        if user := api_keys.user_of(key):
            return user, None
        raise exceptions.AuthenticationFailed(_("The token is wrong or was revoked. Make one on your Account page."))


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class RateLimit(throttling.UserRateThrottle):
    def get_rate(self) -> str:
        return f"{settings.API_REQUESTS_PER_MINUTE}/min"


class JsonParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        body = stream.read(MAX_JSON_BYTES + 1)
        if len(body) > MAX_JSON_BYTES:
            raise TooLarge(_("A request holds at most %(most)d MB of JSON.") % {"most": MAX_JSON_BYTES >> 20})
        try:
            data = json.loads(body)
            json.dumps(data, ensure_ascii=False, allow_nan=False).encode()  # Half a surrogate pair cannot be stored.
        except (ValueError, RecursionError) as error:
            raise exceptions.ParseError(_("The body is not valid JSON: %(reason)s") % {"reason": error}) from error
        return data


class AnyAccept(DefaultContentNegotiation):
    """A route has one kind of answer, so `Accept: text/csv` on an export is no error."""

    def select_renderer(self, request: Request, renderers: Iterable[Any], format_suffix: Any = None) -> tuple[Any, str]:
        return next(iter(renderers)), "application/json"


class Paging(pagination.CursorPagination):
    ordering = "pk"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = MAX_PAGE

    def decode_cursor(self, request: Request) -> pagination.Cursor | None:
        cursor = super().decode_cursor(request)
        position = str(cursor.position or 0) if cursor else "0"
        if not (position.isdecimal() and len(position) < 19):
            raise exceptions.NotFound(self.invalid_cursor_message)
        return cursor


class Schema(AutoSchema):
    """Adds to each operation the role that it needs, and the errors that all can give."""

    def get_description(self) -> str:  # type: ignore[override]
        least = self.view.roles.get(self.method) if isinstance(self.view, LexiconView) else None
        return super().get_description() + (f"\n\nRole: {least.name.lower()}." if least else "")

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        error = self._get_response_for_code(Error, "4XX")  # type: ignore[no-untyped-call]
        return super()._get_response_bodies(direction) | {"4XX": error | {"description": "Refused, with the reason."}}


class View(generics.GenericAPIView[Any]):
    authentication_classes = (TokenAuthentication, authentication.SessionAuthentication)
    throttle_classes = (RateLimit,)
    parser_classes: Any = (JsonParser,)
    renderer_classes = (renderers.JSONRenderer,)
    content_negotiation_class: Any = AnyAccept
    metadata_class = None
    pagination_class = Paging
    schema = Schema()

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def throttled(self, request: Request, wait: float) -> Any:
        text = _("The limit is %(most)d requests a minute.") % {"most": settings.API_REQUESTS_PER_MINUTE}
        raise exceptions.Throttled(wait, text)

    def read(self, serializer_class: type[Serializer[Any]], data: Any = None, partial: bool = False) -> dict[str, Any]:
        """The body, or `data`, checked."""
        serializer = serializer_class(data=self.request.data if data is None else data, partial=partial)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def page(self, rows: QuerySet[Any], serializer_class: type[Serializer[Any]]) -> Response:
        return self.get_paginated_response(
            serializer_class(self.paginate_queryset(rows), many=True, context={"request": self.request}).data
        )


class LexiconView(View):
    """To an outsider the lexicon does not exist."""

    roles: ClassVar[Mapping[str, Role]]  # the least role for each method
    lexicon: Lexicon
    role: int

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.lexicon = get_object_or_404(visible_lexicons(self.user).select_related("tally"), pk=kwargs["lexicon_id"])
        self.role = require(self.lexicon, self.user, self.roles.get(str(request.method), min(self.roles.values())))
