"""Messages about what is new."""

from uptower.runs.work import Work


def notify(work: Work, problem: str | None = None, *, has_run: bool = True) -> None:
    """See `send_notices`. Nothing that goes wrong here may cost a run its result."""
    if not work.farm.settings.notices.to:
        return
    try:
        from uptower.runs.notices.outbox import send_notices

        send_notices(work, problem, has_run=has_run)
    except Exception as error:  # noqa: BLE001 - only its type is shown, since its text could hold an address
        work.progress(
            f"Warning: notices could not be sent ({type(error).__name__}). Check the work folder and `notices`."
        )
