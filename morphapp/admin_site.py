"""The admin shows every lexicon, so it is for the site's owners alone."""

from django.contrib.admin import AdminSite
from django.http import HttpRequest


class OwnersAdminSite(AdminSite):
    site_header = site_title = "morphapp"

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active and request.user.is_superuser
