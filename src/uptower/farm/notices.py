"""The `notices` block of `farm.yml`."""

from typing import Annotated, Literal, get_args

from pydantic import Field, NonNegativeFloat

from uptower.farm.addresses import SecretAddress
from uptower.farm.sources import OneOrMore
from uptower.support.yaml_models import Settings

Kind = Literal["failed_run", "stop", "alarm", "job", "quiet_feed"]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Notices(Settings):
    to: Annotated[list[SecretAddress], OneOrMore] = Field(default_factory=list)
    """Apprise addresses, each as the `$VARIABLE` that holds it. With none, nothing is sent."""
    about: list[Kind] = Field(default=list(KINDS))
    """What a message is sent for."""
    job_cost_above: NonNegativeFloat = 10_000
    """The cost of waiting from which a job is news."""
