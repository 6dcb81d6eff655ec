import os

from django.conf import settings
from django.core.management import execute_from_command_line

database = {"ENGINE": "django.db.backends.postgresql", "NAME": os.environ["PGDATABASE"]}
settings.configure(DATABASES={"default": database}, INSTALLED_APPS=["shop"], USE_TZ=True)
execute_from_command_line()
