"""The one settings file. What differs between machines comes from the environment: see docs/reference/server.md."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any

import dj_database_url

from lexicon.messages import UserError
from morphapp.data_folder import data_folder, secret_key

PACKAGE = Path(__file__).resolve().parent
# A wheel holds templates/ and static/ inside the package; a checkout holds them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
DATA_FOLDER = data_folder()

SECRET_KEY = os.environ.get("MORPHAPP_SECRET_KEY") or secret_key(DATA_FOLDER)
DEBUG = False
DATA_UPLOAD_MAX_MEMORY_SIZE = 20_000_000  # a pasted text
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *os.environ.get("MORPHAPP_HOSTS", "").replace(",", " ").split()]

INSTALLED_APPS = [
    "morphapp.apps.OwnersAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django_htmx",
    "template_partials",
    "axes",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "morphapp",
    "annotation",
    "lexicon",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "morphapp.faults.FaultMiddleware",
    "morphapp.submissions.OnceMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "morphapp.guards.vary_by_htmx",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "morphapp.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]


def _database() -> dict[str, Any]:
    database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_FOLDER / "morphapp.sqlite3"}
    if url := os.environ.get("DATABASE_URL"):
        try:
            database = dict(dj_database_url.parse(url))
        except ValueError as error:
            raise UserError("DATABASE_URL should look like postgres://USER:PASSWORD@HOST/NAME.") from error
    if database["ENGINE"].endswith("sqlite3"):
        # A decision that was acknowledged must outlive a power cut, hence synchronous=FULL.
        # On macOS only fullfsync makes the disk write out its own cache; other systems ignore it.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON; PRAGMA cache_size=-32000"
        database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": pragmas}
    elif database["ENGINE"].endswith("postgresql"):
        database["OPTIONS"] = {"connect_timeout": 10, **database.get("OPTIONS", {})}
    else:
        raise UserError("DATABASE_URL must name a PostgreSQL or SQLite database.")
    return database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


DATABASES = {"default": _database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = os.environ.get("REDIS_URL", "")
# Tests run a job at once, in the process that asked for it.
RUN_JOBS_INLINE = False

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
AUTH_PASSWORD_VALIDATORS = [{"NAME": "morphapp.guards.NewPassword"}]
SESSION_COOKIE_AGE = 90 * 24 * 3600
# Cookies ignore ports, so the usual names would clash with any other Django site on this machine.
SESSION_COOKIE_NAME = "morphapp_session"
CSRF_COOKIE_NAME = "morphapp_csrf"
CSRF_FAILURE_VIEW = "morphapp.guards.csrf_failure"

BEHIND_HTTPS = os.environ.get("MORPHAPP_HTTPS", "").strip().lower() not in ("", "0", "no", "false", "off")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = BEHIND_HTTPS
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if BEHIND_HTTPS else None
SECURE_HSTS_SECONDS = 30 * 24 * 3600 if BEHIND_HTTPS else 0
CSRF_TRUSTED_ORIGINS = [f"https://{host}" for host in ALLOWED_HOSTS] if BEHIND_HTTPS else []

AUTHENTICATION_BACKENDS = ["morphapp.guards.LoginThrottle", "django.contrib.auth.backends.ModelBackend"]
# By name and address together: a stranger cannot lock a user out, nor one student a whole classroom.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False
AXES_CLIENT_IP_CALLABLE = "morphapp.guards.client_address"
AXES_USERNAME_CALLABLE = "morphapp.guards.client_name"
AXES_LOCKOUT_CALLABLE = "morphapp.guards.locked_out"

API_REQUESTS_PER_MINUTE = 600
REST_FRAMEWORK = {
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "EXCEPTION_HANDLER": "annotation.api.errors.respond",
    "URL_FORMAT_OVERRIDE": None,  # an export has a `format` of its own
}
SPECTACULAR_SETTINGS = {
    "TITLE": "morphapp",
    "VERSION": "1",
    "DESCRIPTION": "Make a token on your Account page, and send it as `Authorization: Bearer TOKEN`. "
    f"The limits are {API_REQUESTS_PER_MINUTE} requests a minute, and 500 items in a batch or a page.",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
}

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    },
}

LANGUAGE_CODE = "en"
LANGUAGE_COOKIE_AGE = 400 * 24 * 3600  # the longest that browsers allow
LANGUAGES = [("en", "English"), ("zh-hant", "繁體中文")]
# Ahead of the admin's catalogue, which has other words for "History" and "name".
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = "UTC"

MEDIA_ROOT = Path(os.environ.get("MORPHAPP_RECORDINGS") or DATA_FOLDER / "recordings").expanduser().resolve()
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"faults": {"()": "morphapp.faults.BriefFaults"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "filters": ["faults"]}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
