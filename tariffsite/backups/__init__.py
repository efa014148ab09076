"""The database and its files as one ZIP, which any later version restores to SQLite or PostgreSQL.

manifest.json      the format, and the last migration of each app
tables/NAME.jsonl  a line of column names, and then a line for each row
files/...          the file store
"""

from tariffsite.backups.restoring import restore_backup
from tariffsite.backups.saving import back_up

__all__ = ["back_up", "restore_backup"]
