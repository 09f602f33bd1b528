"""Sends one message through Apprise."""

import logging
import re

import apprise

from uptower.errors import SettingsError, UptowerError
from uptower.farm.addresses import resolve

_MARKDOWN = re.compile(r"([\\`*_\[\]<>~|#])")


def deliver(address: str, title: str, body: str) -> None:
    logging.getLogger("apprise").disabled = True  # its lines can hold the address
    plain = apprise.AppriseAsset(image_url_mask="", image_url_logo="", app_id="uptower", app_desc="uptower", app_url="")
    service = apprise.Apprise.instantiate(resolve(address), plain)
    if service is None:
        raise SettingsError(f"{address} holds no address that Apprise knows. See docs/service.md for examples.")
    if service.notify_format == apprise.NotifyFormat.MARKDOWN:
        title, body = (_MARKDOWN.sub(r"\\\1", text) for text in (title, body))
    given_as = (
        service.notify_format if service.notify_format == apprise.NotifyFormat.MARKDOWN else apprise.NotifyFormat.TEXT
    )
    if not apprise.Apprise(service, plain).notify(body, " ".join(title.split()), body_format=given_as):
        raise UptowerError(f"The server of {address} did not take it.")
