"""A database's address: how it is read, which database it means, and how its password is kept out of messages."""

import os
import re
from pathlib import Path
from urllib.parse import quote, unquote

import sqlalchemy as sa

from uptower.support.results import key_of

_WITH_PASSWORD = re.compile(r"(?P<user>[^:/]+://[^:/]*):(?P<password>.*)@(?P<place>[^@]*)", re.DOTALL)
_OPTION_WITH_AN_AT = re.compile(r"@[^@/]*/[^@?]*\?\w+=")
_ODBC_PASSWORD = re.compile(r"(?i)(?:pwd|password)=(\{.*?\}|[^;&]+)")
_PLACE_OPTION = re.compile(r"(?i)\b(?:host|port|service|dbname|server|database|dsn)=[^;&]*")
_USUAL_PORTS = (5432, 3306, 1433)
_LEAST_FRAGMENT = 2


def parse(address: str) -> sa.URL:
    """A password may hold `@` or `/` as they are: it ends at the last `@`."""
    parts = _WITH_PASSWORD.fullmatch(address)
    if parts and not _OPTION_WITH_AN_AT.search(parts["password"]):
        address = f"{parts['user']}:{quote(unquote(parts['password']), safe='')}@{parts['place']}"
    return sa.make_url(address)


def identity_of(url: sa.URL, folder: Path) -> str:
    """The same for another account or driver, and for a SQLite file that has moved with the farm's `folder`."""
    if url.get_backend_name() == "sqlite":
        file = Path(os.path.normpath(str(url.database)))
        return key_of((file.relative_to(folder) if file.is_relative_to(folder) else file).as_posix())
    options = _PLACE_OPTION.findall(";".join(f"{name}={value}" for name, value in url.query.items()))
    port = None if url.port in _USUAL_PORTS else url.port
    return key_of(url.get_backend_name(), (url.host or "").lower(), port, url.database, sorted(options))


def without_secrets(message: str, url: sa.URL) -> str:
    """A driver may quote a part of a password that it has cut at a sign."""
    options = [f"{name}={value}" for name, value in url.query.items()]
    passwords = [url.password or "", *(found for option in options for found in _ODBC_PASSWORD.findall(option))]
    for secret in filter(None, (*passwords, *map(str, url.query.values()))):
        message = message.replace(secret, "***").replace(quote(secret, safe=""), "***")
    for fragment in re.findall(rf"[^\W_]{{{_LEAST_FRAGMENT},}}", " ".join(passwords)):
        message = re.sub(rf"(?<![^\W_]){fragment}(?![^\W_])", "***", message)
    return _ODBC_PASSWORD.sub("password=***", message)
