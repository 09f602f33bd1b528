"""Sends one message through Apprise, which escapes plain text for a service that reads HTML or Markdown."""

import logging

import apprise

from uptower.errors import SettingsError, UptowerError
from uptower.farm.addresses import resolve


def deliver(address: str, title: str, body: str) -> None:
    logging.getLogger("apprise").disabled = True  # its lines can hold the address
    plain = apprise.AppriseAsset(image_url_mask="", image_url_logo="", app_id="uptower", app_desc="uptower", app_url="")
    service = apprise.Apprise.instantiate(resolve(address), plain)
    if service is None:
        raise SettingsError(f"{address} holds no address that Apprise knows. See docs/service.md for examples.")
    if not apprise.Apprise(service, plain).notify(body, " ".join(title.split()), body_format=apprise.NotifyFormat.TEXT):
        raise UptowerError(f"The server of {address} did not take it.")
