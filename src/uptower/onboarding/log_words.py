"""What the words of a log's row suggest that it means."""

import re
from typing import NamedTuple

from uptower.quality.log_checks import RUNNING_WORDS

RESTART_WORDS = r"back (in|to) (operation|service|production)|restarted|returned to service|wieder in betrieb"
STOP_WORDS = r"\b(stop(ped)?|halt(ed)?|paused?|shut.?down|emergency|tripped|standstill|stillstand|parada|arrêt)\b"
_READINGS = re.compile(r"[-+]?\d[\d.,]* ?(kw|mw|rpm|m/s)\b|\bat\b", re.IGNORECASE)
_CALM = r"(lack of|low|no|waiting for) wind|wind (speed )?(too? low|<|below)|\bcalm|windmangel|^ready\b|^idl(e|ing)\b|^start(ing|.?up)?\b"
_NO_STOP = (
    r"warn|\binfo|notice|hinweis|derat|reduc|(power|export) (limit|ref)|set.?point"
    r"|(fan|heater|pump) (on|off|step)|log ?(in|on|out)\b"
)
_LINK = r"communicat|remote (link|monitoring)|no data"
_INSIDE = (
    r"bus\b|\bcan(open)?\b|profi|ethercat|arcnet|pitch|blade|\bhub\b|conver|inverter|yaw|nacelle|generator|gear|brake|drive"
    r"|slip.?ring|module|\bi/?o\b|\bplc\b|\bcpu\b|encoder|sensor|anemom|safety|\btop\b|ground|tower|internal|axis"
)
"""A turbine runs on without its link to the outside, but not without one between its own parts."""
_OUTSIDE = r"scada|remote|modem|router|server|internet|\bvpn\b|park|farm|\bcms\b|condition monitoring"
# The first that fits stands.
_CATEGORIES = {
    "out_of_electrical_specification": r"\b(grid|mains|netz\w*)\b(?!.(side|inverter|converter|filter))|(over|under).?frequency",
    "out_of_environmental_specification": r"storm|sturm|high wind|wind (speed )?(too high|>)|cut.?out|\bic(e|ing)\b(?! sensor)|eisansatz",
    "forced_outage": r"fault|error|fail|trip|defect|broken|leak|emergency|fehler|störung|fallo|défaut|fejl"
    r"|over.?(load|speed|temp|heat|current)|too (high|low|hot)|time.?out",
    "scheduled_maintenance": r"maint|servic|wartung|mantenimiento|inspect|on.?site|technician|keyboard",
    "requested_shutdown": r"manual|by hand|remote(ly)? stop|operator|owner|curtail|shadow|schatten|\bbats?\b|external stop",
    "technical_standby": r"untwist|unwind|cable twist|\btest\b",
}


class StateMeaning(NamedTuple):
    """As a rule of `states` has it."""

    means: str
    category: str | None = None


RUNNING, INFORMATION = StateMeaning("running"), StateMeaning("information")


def state_by_words(text: str) -> StateMeaning | None:
    """None where the words do not tell. A turbine that waits for wind is ready, so that is no stop."""

    def says(pattern: str, words: str = text) -> bool:
        return bool(re.search(pattern, words, re.IGNORECASE))

    if says(RUNNING_WORDS, _READINGS.sub("", text)) or says(RESTART_WORDS) or says(_CALM):
        return RUNNING
    if says(_NO_STOP) or is_lost_link(text):
        return INFORMATION
    category = category_by_words(text) or ("forced_outage" if says(_LINK) else None)
    return StateMeaning("stop", category) if category or says(STOP_WORDS) else None


def is_lost_link(text: str) -> bool:
    """To the outside."""
    link, inside, outside = (bool(re.search(words, text, re.IGNORECASE)) for words in (_LINK, _INSIDE, _OUTSIDE))
    return link and (outside or not inside)


def category_by_words(text: str) -> str | None:
    return next((name for name, pattern in _CATEGORIES.items() if re.search(pattern, text, re.IGNORECASE)), None)
