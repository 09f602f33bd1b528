"""Works out how a log is to be read: how its rows end, and which are stops."""

import re
from collections import Counter, defaultdict
from typing import Any

from uptower.farm.contracts import contract, squash
from uptower.onboarding.draft import Draft
from uptower.onboarding.guess import CODE_LIST
from uptower.onboarding.interview import listing
from uptower.onboarding.log_kinds import NUMBER, Kind, kinds_of
from uptower.onboarding.log_words import (
    INFORMATION,
    RESTART_WORDS,
    RUNNING,
    STOP_WORDS,
    StateMeaning,
    category_by_words,
    is_lost_link,
    state_by_words,
)
from uptower.onboarding.trial import Trial
from uptower.support.sql import literal

_NUMBERS = r"[-+#\d.,]+"
LATE_END_DAYS = 7
SURE_STOP_SHARE, SURE_RUNNING_SHARE = 0.8, 0.7
"""Of a kind's rows that SCADA sees."""
LEAST_ROWS_AGAINST_WORDS = 2
LEAST_ROWS_OF_A_CALM = 5
MOST_KINDS_ASKED = 5
WATCHED_SHARE = 0.95
"""Of a log's rows, that fall within SCADA's time."""


def join_code_lists(trial: Trial) -> None:
    """A log that has codes, but lacks their texts or which are stops, looks those up."""
    for codes in trial.of(CODE_LIST):
        code_guess = codes.guess
        logs = [
            log
            for log in trial.of("events")
            if "code" in log.guess.found
            and not (trial.source(log).lookups or trial.source(log).states)
            and code_guess.found.keys() & {"message", "is_stop"} - log.guess.found.keys()
        ]
        if not logs:
            codes.left_out_because = "it lists codes, and no log lacks what it says of them"
        for log in logs:
            lookup = {"path": codes.path, "key": log.guess.heading("code"), "their_key": code_guess.heading("code")}
            log.update({"lookups": [lookup | ({"sheet": code_guess.sheet} if code_guess.sheet else {})]})
            if "message" in code_guess.found.keys() - log.guess.found.keys():
                log.update({"columns": {"message": code_guess.heading("message")}})


def settle_log(trial: Trial, draft: Draft) -> None:
    source, columns = trial.source(draft), trial.columns(draft)
    if source.states or source.names_stops:
        return
    has_own_marks = bool(columns & {"is_stop", "iec_category"}) and not source.lookups
    kinds = kinds_of(trial, draft, by_code="code" in columns)
    has_ends = bool(columns & {"ended_at", "is_cleared"}) and (has_own_marks or _stops_have_ends(kinds))
    if has_ends:
        _find_restart_rows(trial, draft)
    if has_ends and not has_own_marks and _readiness_covers(trial, draft):
        _name_stops_only(trial, draft, "SCADA's readiness sets the downtime")
    if "iec_category" in columns or not columns & {"code", "message"}:
        draft.update({} if has_ends else {"state_changes": True})
        return
    states = _states(trial, draft, kinds, is_coded="code" in columns, has_ends=has_ends)
    if not has_ends and not has_own_marks and RUNNING not in states.values():
        _without_ends(trial, draft)
        states = {key: state for key, state in states.items() if state.means == "stop"}
    elif not has_ends:
        draft.update({"state_changes": True})
        trial.interview.mark(draft.path, "It has no end times, so each state lasts until the turbine's next.")
    _write_rules(trial, draft, [kind for kind in kinds if kind.key in states], states, is_coded="code" in columns)


def _stops_have_ends(kinds: list[Kind]) -> bool:
    """Many a log gives no end to its information, and a log of states may give one to its alarms alone."""
    states = [(kind, _by_evidence(kind)) for kind in kinds if kind.marked_stop is not False]
    stops = [kind for kind, state in states if kind.marked_stop or (state and state.means == "stop")]
    judged = stops or [kind for kind, _ in states]
    return 2 * sum(kind.has_ends for kind in judged) >= len(judged)


def _readiness_covers(trial: Trial, draft: Draft) -> bool:
    if not (ready := [scada for scada in trial.of("scada") if "ready_s" in trial.columns(scada)]):
        return False
    ((share,),) = trial.fetch(f"""
        select avg((seen.turbine is not null)::integer) from {trial.rows(draft)} as log
        left join (select distinct turbine, time::date as day from {trial.rows(*ready)} where ready_s is not null) as seen
            on log.turbine = seen.turbine and log.started_at::date = seen.day""")
    return bool((share or 0) >= WATCHED_SHARE)


def _name_stops_only(trial: Trial, draft: Draft, reason: str) -> None:
    draft.update({"shows_downtime": False})
    trial.interview.mark(draft.path, f"{reason}, so this log only names the stops.")


def _without_ends(trial: Trial, draft: Draft) -> None:
    if trial.of("scada"):
        _name_stops_only(trial, draft, "Nothing in it says when a stop ends")
    else:
        draft.update({"state_changes": True})
        draft.left_out_because = (
            "it has no end times, and no row says that a turbine runs. List those under `restart_codes`"
        )


def _states(
    trial: Trial, draft: Draft, kinds: list[Kind], *, is_coded: bool, has_ends: bool
) -> dict[str, StateMeaning]:
    """By key, for the kinds that need a rule."""
    unmarked = [kind for kind in kinds if kind.is_unmarked]
    found = {kind.key: _by_evidence(kind) for kind in unmarked}
    is_listed = len(unmarked) < len(kinds)  # what a list of stopping alarms leaves out probably stops nothing
    usual = StateMeaning("stop") if (is_coded or has_ends) and not is_listed else INFORMATION
    unsure = [kind for kind in unmarked if found[kind.key] is None]
    states = {key: state or usual for key, state in found.items()} | _ask_about(trial, draft, unsure, usual)
    states |= {kind.key: INFORMATION for kind in unsure if has_ends and not kind.has_ends}
    if links := [_label(kind) for kind in unmarked if states[kind.key] == INFORMATION and is_lost_link(kind.text)]:
        trial.interview.mark(draft.path, f"Taken for a lost link to the outside, and no stop: {listing(links)}.")
    stops = {key for key, state in states.items() if state.means == "stop"}
    for kind in unmarked:
        if kind.key not in stops:
            is_state = states[kind.key] == RUNNING or _ends_stops(kind, stops, is_coded=is_coded)
            states[kind.key] = RUNNING if is_state and not has_ends else INFORMATION
    if draft.settings.get("shows_downtime") is False or _has_timers(trial):
        return {key: StateMeaning(state.means) for key, state in states.items()}
    named = {kind.key: category_by_words(kind.text) for kind in kinds if kind.marked_stop}
    return states | {key: StateMeaning("stop", category) for key, category in named.items() if category}


def _has_timers(trial: Trial) -> bool:
    return any(trial.columns(draft).intersection(contract("scada").timers) for draft in trial.of("scada"))


def _by_evidence(kind: Kind) -> StateMeaning | None:
    """SCADA comes before the words, where it saw enough. Words that say running are never taken for a stop."""
    by_words, seen = state_by_words(kind.text), kind.seen
    telling = seen["standing"] + seen["running"]
    if by_words == RUNNING or seen.total() < (LEAST_ROWS_AGAINST_WORDS if by_words else 1):
        return by_words
    if not by_words and seen["calm"] > telling:  # what comes only in calms, time after time, is the calm itself
        return INFORMATION if seen["calm"] >= LEAST_ROWS_OF_A_CALM or seen["running"] else StateMeaning("stop")
    if telling and seen["standing"] >= SURE_STOP_SHARE * telling:
        return StateMeaning("stop", category_by_words(kind.text))
    is_running = telling and seen["running"] >= SURE_RUNNING_SHARE * telling
    return by_words if by_words and not is_running else INFORMATION


def _ends_stops(kind: Kind, stops: set[str], *, is_coded: bool) -> bool:
    """For a kind that is no stop, in a log of states: whether the turbine stops standing when it follows one."""
    seen = sum((seen_there for before, seen_there in kind.seen_after.items() if before in stops), Counter[str]())
    if seen.total():
        return 2 * seen["standing"] < seen.total()
    return is_coded and state_by_words(kind.text) != INFORMATION and bool(kind.seen["running"] + kind.seen["calm"])


def _ask_about(trial: Trial, draft: Draft, unsure: list[Kind], usual: StateMeaning) -> dict[str, StateMeaning]:
    asked = unsure[:MOST_KINDS_ASKED] if trial.interview.prompt and draft.settings.get("shows_downtime", True) else []
    choices = list(dict.fromkeys([usual.means, "stop", "running", "information"]))
    answers = {
        kind.key: StateMeaning(trial.interview.choose(draft.path, f"What does {_label(kind)} mean?", choices, ""))
        for kind in asked
    }
    if rest := [_label(kind) for kind in unsure[len(asked) :]]:
        taken = "stops" if usual.means == "stop" else "no stops"
        trial.interview.mark(draft.path, f"Neither SCADA nor their words tell of {listing(rest)}. Taken: {taken}.")
    return answers


def _label(kind: Kind) -> str:
    text = f'"{kind.text[:50]}"' if kind.text else ""
    return text if "#" in kind.key or kind.key == kind.text else f"{kind.key} {text}".strip()


def _write_rules(
    trial: Trial, draft: Draft, kinds: list[Kind], states: dict[str, StateMeaning], *, is_coded: bool
) -> None:
    """A log of free text also gets rules for the texts that it has not had yet."""
    groups = defaultdict(list)
    is_free_text = not is_coded and "state_changes" in draft.settings and any(kind.is_unmarked for kind in kinds)
    for kind in kinds:
        is_implied = is_free_text and states[kind.key] == INFORMATION and not re.search(STOP_WORDS, kind.text, re.I)
        if not is_implied:
            groups[states[kind.key], None if is_coded else kind.key].append(kind)
    rules: list[dict[str, Any]] = []
    for (state, _), members in sorted(
        groups.items(), key=lambda group: (group[0][0].means, group[0][0].category or "")
    ):
        if is_coded:
            draft.remarks[len(rules)] = listing([kind.text[:40] for kind in members if kind.text], 4)
        rows: dict[str, Any] = (
            {"codes": [kind.key for kind in members]} if is_coded else {"pattern": _pattern(members[0].key)}
        )
        rules.append(rows | {key: value for key, value in state._asdict().items() if value})
    if is_free_text:
        rules += [{"pattern": STOP_WORDS, "means": "stop"}, {"means": "information"}]
    if rules:
        draft.update({"states": rules})
        evidence = "SCADA and their words" if any(kind.seen for kind in kinds) else "their words"
        trial.interview.mark(draft.path, f"Its `states` are worked out from {evidence}. Read them through.")


def _pattern(key: str) -> str:
    words = [
        _NUMBERS.join(re.sub(r"([][.^$*+?(){}|\\])", r"\\\1", part) for part in word.split("#"))
        for word in key.split(" ")
        if word
    ]
    return "^" + " +".join(words) + "$"


def mark_unlisted_codes(trial: Trial, draft: Draft) -> None:
    """With a list of stopping alarms, a code that it lacks and no rule names is no stop."""
    vocabulary = contract("events").columns["is_stop"].vocabulary
    for code_list in (codes.guess for codes in trial.of(CODE_LIST) if "lookups" in draft.settings):
        if "is_stop" in code_list.found.keys() - draft.guess.found.keys():
            stops = sorted({cell for cell in code_list.cells("is_stop") if vocabulary.get(squash(cell)) == "true"})
            draft.update({"columns": {"is_stop": code_list.heading("is_stop")}, "stop_values": stops or ["1"]})


def _find_restart_rows(trial: Trial, draft: Draft) -> None:
    """Words alone do not make a restart row, so it is named only where stated ends run on far beyond it."""
    query = f"""
        with log as (select *, regexp_matches(message, {literal(RESTART_WORDS)}, 'i') as restarts from {trial.rows(draft)})
        select distinct restart.code, restart.message
        from (from log where not restarts and is_stop is not false) as stop
        asof join (from log where restarts) as restart on stop.turbine = restart.turbine and stop.started_at < restart.started_at
        where stop.ended_at > restart.started_at + to_days({LATE_END_DAYS}) order by all limit 1"""
    for code, message in trial.fetch(query):
        key, value = ("restart_codes", [code]) if code else ("restart_pattern", _pattern(re.sub(NUMBER, "#", message)))
        question = f'Some alarms end long after a row "{message}". Does that row mark each restart?'
        if trial.interview.agrees(draft.path, question, f"If not, remove `{key}`."):
            draft.update({key: value})
