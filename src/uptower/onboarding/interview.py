"""The questions that `init` has. A person at a terminal answers them; otherwise the best answer is taken, and marked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

T = TypeVar("T")
Prompt = Callable[[str, str], str]
"""Shows a question and its best answer, and gives what was typed."""
YES, NO = "yes", "no"


class ToCheck(NamedTuple):
    """Something to check. It is `about` a source's path, or a key of `farm.yml`."""

    about: str
    text: str


@dataclass
class Interview:
    prompt: Prompt | None = None
    marks: list[ToCheck] = field(default_factory=list)

    def mark(self, about: str, text: str) -> None:
        if ToCheck(about, text) not in self.marks:
            self.marks.append(ToCheck(about, text))

    def ask(self, about: str, question: str, best: str, read: Callable[[str], T], otherwise: str) -> T:
        """`read` raises a ValueError for an answer that will not do. `otherwise` says how to give another in `farm.yml`."""
        if self.prompt is None:
            self.mark(about, f"{question} Taken: {best}. {otherwise}")
            return read(best)
        problem = ""
        while True:
            try:
                return read(self.prompt(f"{problem}{about}: {question}", best).strip() or best)
            except ValueError as error:
                problem = f"{error}\n"

    def choose(self, about: str, question: str, choices: Sequence[str], otherwise: str) -> str:
        """The first choice is the best. Any start of one that no other has will do."""

        def read(answer: str) -> str:
            fitting = [choice for choice in choices if choice.casefold() == answer.casefold()]
            fitting = fitting or [choice for choice in choices if choice.casefold().startswith(answer.casefold())]
            if len(fitting) != 1:
                raise ValueError(f"Type one of: {', '.join(choices)}.")
            return fitting[0]

        listing = f" ({' / '.join(choices)})" if self.prompt else ""
        return self.ask(about, question + listing, choices[0], read, otherwise)

    def agrees(self, about: str, question: str, otherwise: str) -> bool:
        return self.choose(about, question, (YES, NO), otherwise) == YES


def listing(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)
