"""The checks that only event logs have."""

from collections.abc import Iterator

from uptower.farm.settings import FarmSettings
from uptower.ingest.rows.log_rows import code_key
from uptower.ingest.verdicts import IS_STOP
from uptower.quality.check import Check
from uptower.support.sql import literal

RUNNING_WORDS = (
    r"^\W*((wind )?turbine |system |wtg |wec |anlage )?(is )?(back )?(in )?(normal |mains |grid |full )?"
    r"(run|running|operation|operating|operational|production|producing|generating|performance|normal|ok|online"
    r"|no (errors?|faults?)|betrieb|drift|marcha|en marche)\W*$"
)
"""A state's whole text, where it says that the turbine runs."""
MOST_STATES_LISTED, MOST_CODES_LISTED = 40, 8


def log_checks(settings: FarmSettings) -> Iterator[Check]:
    yield _NAMES_EVERY_TURBINE
    if any(source.state_changes for source in settings.sources.of("events")):
        yield _STOP_STATES
    if listed := list(_listed_codes(settings)):
        yield _known_codes(listed)


def _listed_codes(settings: FarmSettings) -> Iterator[tuple[str, str]]:
    """Each setting and code that it lists. A preset lists many that a site need not have."""
    lists = {"`visit_codes`": settings.visit_codes}
    lists |= {
        f"`contracts.{name}.codes`": [code for code, _ in terms.codes.views]
        for name, terms in settings.contracts.items()
    }
    for source in settings.sources.of("events"):
        rules = [] if source.preset else source.states
        lists[f"`states` of {source.path}"] = [code for rule in rules for code in rule.codes or ()]
        lists[f"`stop_codes` of {source.path}"] = source.stop_codes or []
        lists[f"`restart_codes` of {source.path}"] = source.restart_codes or []
    return ((setting, code) for setting, codes in lists.items() for code in codes)


def _known_codes(listed: list[tuple[str, str]]) -> Check:
    values = ", ".join(f"({literal(setting)}, {literal(code)})" for setting, code in listed)
    return Check(
        "known_codes",
        "Every code in the settings is in the log",
        f"""select count(*) as value,
                format('{{}} lists {{}}, which no log row has', setting,
                    array_to_string(list(code order by code)[:{MOST_CODES_LISTED}], ', ')
                        || if(count(*) > {MOST_CODES_LISTED}, format(' and {{:,}} more', count(*) - {MOST_CODES_LISTED}), '')) as finding
            from (values {values}) as listed(setting, code)
            where {code_key("code")} not in (
                select {code_key("code")} from (select distinct code from raw.events_rows where code is not null))
            group by setting""",
        "A mistyped code changes nothing. If the codes are right and have not come yet, no figure is wrong.",
    )


_NAMES_EVERY_TURBINE = Check(
    "names_every_turbine",
    "The log covers every turbine",
    """select 1 as value, turbine || ': no log names this turbine, so none covers it' as finding from raw.turbine_ratings
        anti join (select turbine from raw.events union select turbine from raw.events_files) using (turbine)
        where not (select bool_or(covers_all_turbines) from raw.events_files)""",
    "If it simply had no entries, add `covers_all_turbines: true` to the source.",
)

_STOP_STATES = Check(
    "stop_states",
    "A log of states says which of them are stops",
    f"""with states as (
            select source_no, concat_ws(' ', code, '"' || left(message, 60) || '"') as state,
                {IS_STOP} as is_a_stop, bool_or(is_stop is null and iec_category is null) as is_unmarked,
                bool_or(is_restart is not null) as has_restarts,
                regexp_matches(any_value(message), {literal(RUNNING_WORDS)}, 'i') as means_running,
                coalesce(sum(date_diff('second', started_at, ended_at)), 0) / 3600 as hours
            from raw.events group by source_no, state, is_a_stop
        ),
        logs as (
            select source_no,
                bool_and(is_a_stop) and bool_or(is_unmarked and not has_restarts) as lacks_stop_codes,
                arg_max(if(means_running, state, ''), hours) filter (is_a_stop and hours > 0) as running_stop,
                list(format('{{}} {{:,.1f}} h', state, hours) order by hours desc, state) as listing
            from states group by source_no
        )
        select 1 as value,
            format('{{}}: {{}}. Its states are: {{}}{{}}.', file,
                if(lacks_stop_codes or has_empty_list, 'nothing says which of its states are stops',
                    'its largest cause of downtime, ' || running_stop || ', means that the turbine runs'),
                array_to_string(listing[:{MOST_STATES_LISTED}], '; '),
                if(len(listing) > {MOST_STATES_LISTED}, '; ...', '')) as finding
        from logs join (
            select source_no, min(file) as file, bool_or(stop_codes = []) as has_empty_list
            from raw.events_files where state_changes group by source_no
        ) using (source_no)
        where lacks_stop_codes or has_empty_list or running_stop <> ''""",
    "List the states in which the turbine stands still under `stop_codes` in this source in farm.yml. For a log "
    "with no codes, give a `stop_pattern` that matches their text.",
    is_blocking=True,
)
