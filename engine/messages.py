"""What Aparejo tells the user about the input."""

from dataclasses import dataclass
from typing import Literal

from engine.text import Text, Translate, _

Level = Literal["error", "warning", "info"]


@dataclass(frozen=True)
class Message:
    """An error, warning or note, with its location: metres in storey 1's plan, and the entity's handle."""

    level: Level
    code: str
    text: Text
    at: tuple[float, float] | None = None
    handle: str | None = None
    storey: int | None = None

    def describe(self, translate: Translate = str) -> str:
        """Its text, followed by its storey, coordinates and handle in brackets."""
        place = []
        if self.storey is not None:
            place.append(_("storey {number}", number=self.storey))
        if self.at is not None:
            place.append(_("at ({x:.2f}, {y:.2f})", x=self.at[0], y=self.at[1]))
        if self.handle:
            place.append(_("handle {handle}", handle=self.handle))
        return translate(self.text) + (f" [{', '.join(map(translate, place))}]" if place else "")


class InputError(Exception):
    """The input was refused. `messages` holds each cause with its place."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n".join(message.describe() for message in self.messages)


def refusal(
    code: str, text: Text, at: tuple[float, float] | None = None, handle: str | None = None, storey: int | None = None
) -> InputError:
    """The error with which one problem refuses the input."""
    return InputError(Message("error", code, text, at, handle, storey))
