"""Sends messages through Apprise, which escapes plain text for a service that reads HTML or Markdown."""

import copy
import logging
from dataclasses import dataclass
from typing import Any

import apprise

from uptower.errors import SettingsError
from uptower.farm.addresses import resolve
from uptower.support.results import key_of

_PLAIN = apprise.AppriseAsset(image_url_mask="", image_url_logo="", app_id="uptower", app_desc="uptower", app_url="")
_ROOM_FOR_MARKUP = 0.9
"""The share of a service's limit that plain text may fill."""
_KEY_LENGTH = 8


@dataclass(frozen=True)
class Recipient:
    """`key` tells it from the address's others, and gives nothing away. `name` is for a warning."""

    key: str
    name: str
    service: Any

    def room(self, title: str) -> int:
        """Characters for a message's body. A service without titles puts the title there too."""
        return int(_ROOM_FOR_MARKUP * self.service.body_maxlen) - (0 if self.service.title_maxlen > 0 else len(title))

    def takes(self, title: str, body: str) -> bool:
        """A body that is still too long is sent in parts."""
        sender = apprise.Apprise(self.service, _PLAIN)
        return bool(sender.notify(body, " ".join(title.split()), body_format=apprise.NotifyFormat.TEXT))


def recipients_of(address: str) -> list[Recipient]:
    """Each on its own, since Apprise says only whether all of them took a message."""
    logging.getLogger("apprise").disabled = True  # its lines can hold the address
    service: Any = apprise.Apprise.instantiate(resolve(address), _PLAIN)
    if service is None:
        raise SettingsError(f"{address} holds no address that Apprise knows. See docs/service.md for examples.")
    service.overflow_mode = apprise.OverflowMode.SPLIT
    targets = vars(service).get("targets")
    if not (isinstance(targets, list) and targets):
        return [Recipient("", address, service)]
    recipients = []
    for number, target in enumerate(targets, 1):
        alone = copy.copy(service)
        alone.targets = [target]
        # Another service's target may be a secret.
        name = target[-1] if service.service_name == "E-Mail" else f"recipient {number}"
        recipients.append(Recipient(key_of(target)[:_KEY_LENGTH], f"{name} of {address}", alone))
    return recipients
