"""What went wrong in a run, in the same words for the command line, the terminal and the notices."""

from collections.abc import Sequence

import dagster as dg

EVENT_TYPES = {dg.DagsterEventType.ASSET_CHECK_EVALUATION, dg.DagsterEventType.STEP_FAILURE}
"""Those that can tell of a problem."""
LINE_BREAK = "  \n"
"""In a check's description, which the UI reads as Markdown."""


def problems_in(events: Sequence[dg.DagsterEvent]) -> str:
    checks = [
        event.asset_check_evaluation_data
        for event in events
        if event.event_type == dg.DagsterEventType.ASSET_CHECK_EVALUATION
    ]
    blocks = [
        (check.description or "").replace(LINE_BREAK, "\n") for check in checks if check.blocking and not check.passed
    ]
    failures = [_cause(event) for event in events if event.is_step_failure]
    found = dict.fromkeys(filter(None, [*blocks, *failures]))
    return "\n\n".join(found) or "The run ended early. `uptower ui` shows its log."


def _cause(event: dg.DagsterEvent) -> str | None:
    """None for a blocking check, which speaks for itself."""
    failure = event.step_failure_data
    if failure.user_failure_data and failure.user_failure_data.description:
        return failure.user_failure_data.description
    if not failure.error or failure.error.cls_name == "DagsterAssetCheckFailedError":
        return None
    cause = (failure.error.cause or failure.error).message.strip()
    return f"The step {event.step_key} failed: {cause}\n`uptower ui` shows the run's full log."
