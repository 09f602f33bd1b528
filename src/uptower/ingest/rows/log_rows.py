"""SQL for what a source's settings say of a log's rows: which are stops and restarts, and of what category.

Each function takes the SQL of the typed row's columns so far, and gives that of the columns which it changes.
"""

from collections.abc import Mapping, Sequence

from uptower.farm.sources import Source, StateRule
from uptower.ingest.values.numbers import narrow_sql
from uptower.support.sql import literal

Values = Mapping[str, str]
WORDED = ("is_stop", "iec_category", "message")
"""The columns whose words may tell of a cap."""
_GRADES = {True: "warn", False: "info|communication|curtail|hinweis"}
_CAP_WORDS = {
    "curtailment": r"curtail|extern\w* (reduc|limit|power (reduc|limit))|(reduc|limit)\w*.* (by|from) (the )?"
    r"(grid|park|farm|operator|tso|dso)|(noise|sound).?reduc|einspeiseman|eisman|redispatch|bridage",
    "derating": r"derat(ed|ing|e\b)|reduced (power|output)|(power|output) (is )?(reduc|limitation|limited)|leistungs(reduz|begrenz)",
}


def listed(source: Source, name: str) -> list[str] | None:
    """The cells that make a flag true, where the source lists them."""
    stops = source.stop_values if source.stop_codes is None else source.stop_codes
    return {"is_stop": stops, "is_restart": source.restart_codes}.get(name)


def capped(values: Values, words: Sequence[str]) -> dict[str, str]:
    """`words` has the SQL of the cells as they were written."""
    if not words:
        return {}
    text = f"concat_ws(' ', {', '.join(words)})"
    found = " ".join(
        f"when regexp_matches({text}, {literal(words)}, 'i') then '{loss}'" for loss, words in _CAP_WORDS.items()
    )
    return {"running_loss": f"coalesce({values.get('running_loss', 'null')}, case {found} end)"}


def graded(values: Values, status: str) -> dict[str, str]:
    """Tells warnings from information, where the cell that says whether a row stops the turbine has such words."""
    found = " ".join(
        f"when regexp_matches({status}, {literal(words)}, 'i') then {flag}" for flag, words in _GRADES.items()
    )
    return {"is_warning": f"coalesce({values.get('is_warning', 'null')}, case {found} end)"}


def marked(source: Source, values: Values) -> dict[str, str]:
    """A pattern marks rows besides any that a list does. A restart row is no stop. A rule of `states` has the last word."""
    marks = {name: values[name] for name in ("is_stop", "is_restart", "iec_category", "running_loss") if name in values}
    for name, pattern in (("is_stop", source.stop_pattern), ("is_restart", source.restart_pattern)):
        if pattern:
            marks[name] = f"coalesce({marks.get(name, 'false')} or {_says(values, pattern)}, false)"
    if "is_restart" in marks:
        marks["is_restart"] = f"coalesce({marks['is_restart']}, false)"
        marks["is_stop"] = f"if({marks['is_restart']}, false, {marks.get('is_stop', 'null')})"
    return marks | _by_rules(source, values, marks) if source.states else marks


def _by_rules(source: Source, values: Values, marks: Values) -> dict[str, str]:
    rules = source.states
    first_fitting = " ".join(f"when {_fits(rule, values)} then {number}" for number, rule in enumerate(rules, 1))

    def column(name: str, outcomes: list[str], otherwise: str = "null") -> str:
        return f"coalesce([{', '.join(outcomes)}][case {first_fitting} end], {marks.get(name, otherwise)})"

    ruled = {
        "is_stop": column("is_stop", [str(rule.means == "stop") for rule in rules]),
        "iec_category": column("iec_category", [f"{literal(rule.category)}::varchar" for rule in rules]),
        "running_loss": column(
            "running_loss", [f"{literal(rule.means if rule.is_cap else None)}::varchar" for rule in rules]
        ),
    }
    restarts = [rule.means == "running" or (rule.is_cap and source.state_changes) for rule in rules]
    if source.state_changes or any(restarts):  # in a log of states, a row that no rule fits is still a state
        ruled["is_restart"] = column(
            "is_restart", list(map(str, restarts)), "null" if source.state_changes else "false"
        )
    return ruled


def _fits(rule: StateRule, values: Values) -> str:
    tests = [_says(values, rule.pattern)] if rule.pattern else []
    if rule.codes is not None:
        codes = ", ".join(code_key(literal(code)) for code in rule.codes)
        tests.append(f"list_contains([{codes}], {code_key(values['code'])})")
    return " and ".join(tests) or "true"


def code_key(code: str) -> str:
    """Drops case, spaces and leading zeros."""
    return rf"regexp_replace(replace(lower({narrow_sql(code)}), ' ', ''), '(^|[^0-9])0+([0-9])', '\1\2', 'g')"


def _says(values: Values, pattern: str) -> str:
    return f"regexp_matches({values['message']}, {literal(pattern)}, 'i')"


def lacks_its_code(source: Source, values: Values) -> str:
    """Where codes tell the states apart, a row with none would pass for one of those that no rule lists."""
    goes_by_code = source.state_changes and any(rule.codes for rule in source.states)
    return f"{values['code']} is null" if goes_by_code else "false"


def ended(values: Values) -> dict[str, str]:
    """A duration is time that passed, whatever the clocks did meanwhile."""
    if "duration_s" not in values:
        return {}
    by_duration = f"{values['started_at']} + to_seconds({values['duration_s']})"
    return {"ended_at": f"coalesce({values.get('ended_at', 'null')}, {by_duration})"}
