"""The site for any WSGI server: `gunicorn morphapp.wsgi`. Run at least one `morphapp worker` beside it."""

from django.core.wsgi import get_wsgi_application
from django.db import connection

from morphapp.cli import set_up
from morphapp.database import migrate

set_up()
migrate()
# A server that forks must not share this connection among its children.
connection.close()
application = get_wsgi_application()
