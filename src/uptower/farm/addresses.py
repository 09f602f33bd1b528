"""Addresses that may hold a secret. The settings keep only the name of their environment variable."""

import os
import re
from typing import Annotated

from pydantic import AfterValidator

from uptower.errors import SettingsError

_VARIABLE = re.compile(r"\$\{?(?P<name>[A-Za-z_]\w*)\}?")
_SECRET = re.compile(r"://[^/]*:.*@|pwd|password|token|secret", re.IGNORECASE)
_ADVICE = "Put the whole address in an environment variable, and write its name here, as in `$SITE_ADDRESS`."


def _is_variable(address: str) -> str:
    if not _VARIABLE.fullmatch(address):
        raise ValueError(f"such an address is a secret, and settings are stored with every version. {_ADVICE}")
    return address


def _holds_no_secret(address: str) -> str:
    return _is_variable(address) if _SECRET.search(address) else address


SecretAddress = Annotated[str, AfterValidator(_is_variable)]
Address = Annotated[str, AfterValidator(_holds_no_secret)]


def resolve(address: str) -> str:
    if not (variable := _VARIABLE.fullmatch(address)):
        return address
    if not (value := os.environ.get(variable["name"], "").strip()):
        raise SettingsError(f"{address}: that environment variable is not set. Set it wherever uptower is started.")
    return value
