"""Which turbines have a routine, and when it was last done on each."""

import pandas as pd

from uptower.analyses.step import Inputs
from uptower.farm.contracts import squash
from uptower.farm.duties import Routine
from uptower.planning.answers import ROUTINE_IS_DONE

_ORDERS = """
    select turbine, work_order, is_open, coalesce(closed_at, opened_at) as done_at from work_orders
    where coalesce(
        regexp_matches(concat_ws(' ', task_type, procedure, description), $1::varchar, 'i'),
        list_contains([regexp_replace(lower(text), '[^\\pL\\pN]', '', 'g') for text in [task_type, procedure, maintenance_type]], $2))
    order by all"""


def orders_of(inputs: Inputs, name: str, routine: Routine) -> pd.DataFrame:
    return inputs.frame(_ORDERS, routine.pattern, squash(name))


def turbines_of(inputs: Inputs, routine: Routine) -> list[str]:
    wanted, names = (
        set(map(squash, routine.turbines)),
        inputs.frame("select turbine from turbines where is_in_service order by 1"),
    )
    return [name for name in names["turbine"] if squash(name) in wanted or not wanted]


def last_done_of(inputs: Inputs, name: str, routine: Routine) -> dict[str, pd.Timestamp]:
    """By a closed order or by an answer, on the site's clock."""
    orders = orders_of(inputs, name, routine).query("not is_open and done_at <= @inputs.as_of")
    answers = inputs.frame(
        "select turbine, subject, decision, applies_to as done_at from answers where subject is not null"
    )
    answers = answers[(answers["subject"].map(squash) == squash(name)) & answers["decision"].isin(ROUTINE_IS_DONE)]
    done = [
        (turbine, time)
        for rows in (orders, answers.dropna())
        for turbine, time in zip(rows["turbine"], inputs.local(rows["done_at"]), strict=True)
    ]
    return dict(sorted(done))
