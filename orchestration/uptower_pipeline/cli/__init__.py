"""The `uptower` command. Each command imports what it needs, so that the quick ones answer at once."""

import gc
import sys

import typer

from uptower.errors import UptowerError
from uptower_pipeline.cli import deciding, onboarding, reading, reports, running
from uptower_pipeline.process import keep_stdout_for_results, speak_utf8, sweep_rarely

app = typer.Typer(
    help="Maintenance analytics for wind farms.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for family in (onboarding, running, reports, deciding, reading):
    app.add_typer(family.commands)


def main() -> None:
    sweep_rarely()
    speak_utf8()
    keep_stdout_for_results()
    try:
        app()
    except UptowerError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        print(
            f"{error.filename or 'The work folder'}: {error.strerror or error}. "
            "Check its permissions and free space, or choose another folder with --workdir.",
            file=sys.stderr,
        )
        sys.exit(1)
    finally:
        gc.freeze()  # a last sweep on the way out would take a second
