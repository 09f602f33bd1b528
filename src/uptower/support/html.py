"""Renders our templates. Everything that goes into one is escaped."""

import re
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape


def _with_code(text: str) -> Markup:
    """Shows `names` in a sentence as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


@cache
def _environment(package: str) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader("uptower.support")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"sort_keys": True, "separators": (",", ":")}
    environment.filters["prose"] = _with_code
    return environment


def render(package: str, template: str, **context: Any) -> str:
    """The template is in that package's `templates` folder, and may extend our `page.html`."""
    return _environment(package).get_template(template).render(**context)
