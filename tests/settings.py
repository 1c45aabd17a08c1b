"""The site's settings, on a throw-away data folder."""

SECRET_KEY = "test"
