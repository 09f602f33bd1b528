"""Proposes the kind of each of a site's task types."""

import re
from collections import Counter, defaultdict

from uptower.farm.failures import TaskTypes, task_key
from uptower.farm.presets import find_preset
from uptower.onboarding.interview import listing
from uptower.onboarding.trial import Trial

MOST_TYPES_ASKED = 8
LEAST_AGREEING_SHARE = 0.6
"""Of a type's orders, whose descriptions speak for one kind."""
UNMAPPED = "none"
# The first that fits stands.
_WORDS = {
    "balance_of_plant": r"balance of plant|\bbop\b|substation|array cable|civil|road",
    "retrofit": r"retro.?fit|upgrade|modifi|improvement|campaign|(software|firmware) update|nachrüst|umbau",
    "corrective": r"correct|repair|fault|fail|break.?down|un(planned|scheduled)|reactive|emergency|defect|trouble|replac"
    r"|\bchanged?\b|exchang|reset|leak|stör|reparatur|instandsetzung|aver[ií]a|dépann|^(cm|em)$",
    "inspection": r"inspe[ck]|statutory|survey|audit|prüfung|endoscop|borescop",
    "annual_service": r"servic|preventi|planned|scheduled|annual|yearly|periodic|routine|wartung|maintenance|^pm$",
}


def kind_by_words(text: str) -> str | None:
    return next((kind for kind, pattern in _WORDS.items() if re.search(pattern, text, re.IGNORECASE)), None)


def propose_task_types(trial: Trial) -> dict[str, list[str]]:
    """By its preset, else by its own words, else by those of its orders."""
    drafts, kinds = trial.of("work_orders"), defaultdict[str, list[str]](list)
    if not drafts:
        return {}
    presets = [find_preset(draft.settings["preset"], trial.folder) for draft in drafts if "preset" in draft.settings]
    known = {key: kind for preset in presets for key, kind in preset.task_types.kinds().items()}
    types = trial.fetch(f"""
        select task_type, list(concat_ws(' ', procedure, description)) from {trial.rows(*drafts)}
        group by task_type order by count(*) desc, task_type""")
    seen, unmapped, asked = set(TaskTypes().kinds()), list[str](), 0
    for name, descriptions in types:
        if task_key(name) in seen:
            continue
        seen.add(task_key(name))
        kind = known.get(task_key(name)) or kind_by_words(name) or _kind_of_most(descriptions)
        if kind is None and trial.interview.prompt and (asked := asked + 1) <= MOST_TYPES_ASKED:
            question = f'What kind of work is "{name}", as in "{descriptions[0][:60]}"?'
            kind = trial.interview.choose("task_types", question, [UNMAPPED, *TaskTypes.model_fields], "")
        (unmapped if kind in (None, UNMAPPED) else kinds[str(kind)]).append(name)
    _mark(trial, kinds, unmapped)
    return {kind: kinds[kind] for kind in TaskTypes.model_fields} if kinds or unmapped else {}


def _kind_of_most(descriptions: list[str]) -> str | None:
    ((kind, count),) = Counter(map(kind_by_words, descriptions)).most_common(1)
    return kind if count >= LEAST_AGREEING_SHARE * len(descriptions) else None


def _mark(trial: Trial, kinds: dict[str, list[str]], unmapped: list[str]) -> None:
    if kinds:
        trial.interview.mark(
            "task_types", "The kinds are proposed from the types' words and their orders. Read them through."
        )
    if unmapped:
        names = listing([f'"{name}"' for name in unmapped], 60)
        trial.interview.mark(
            "task_types", f"Nothing tells the kind of {names}. Until each is listed, it counts as no failure."
        )
