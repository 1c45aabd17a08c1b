from django.contrib.admin import apps


class OwnersAdminConfig(apps.AdminConfig):
    default = False
    default_site = "morphapp.admin_site.OwnersAdminSite"
