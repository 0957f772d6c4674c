"""What a call tells the user, and the keywords that would have it do otherwise."""
from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any, Callable, NamedTuple

from ._filters import Filter, Kernel, literal
from ._handles import Report
from ._settings import Settings

#: The finding that each part of a stack gives for itself.
FILLED = "pixels_filled"

#: Writes `denoise`'s keywords as a host's user would type them.
Spelling = Callable[[Mapping[str, Any]], str]


@dataclasses.dataclass(frozen=True)
class Finding:
    """One thing that you should know about a result.

    Attributes
    ----------
    code
        What it is about, such as "no_stripes" or "may_be_specimen". Codes never change, but more may come.
    text
        Sentences for people. Their wording may change.
    values
        The numbers behind the text, by name.
    remedy
        Keywords to run with instead, as in `denoise(image, **finding.remedy)`; None if there is nothing to offer.
        They leave out what describes the array, such as `mask` and `channel_axis`.
    action
        What the remedy does, such as "Remove those lines".
    channel
        The index of the channel that it is about; None without channels.
    """

    code: str
    text: str
    values: dict[str, float] = dataclasses.field(default_factory=dict, hash=False)
    remedy: dict[str, Any] | None = dataclasses.field(default=None, hash=False)
    action: str = ""
    channel: int | None = None


class Note(NamedTuple):
    """A finding, and the keywords in which its remedy differs from the call."""

    finding: Finding
    changes: dict[str, Any]

    @classmethod
    def read(cls, item: Report, asked: Settings) -> Note:
        values = {name: item.number(name) for name in item.text("values").split()}
        finding = Finding(item.text("code"), item.text("text"), values, action=item.text("remedy"))
        if finding.action:
            remedy = Settings.read(item.options())
            changes = remedy.changes_from(asked)
        elif finding.code == "lost_to_rounding":
            # The result's type is the host's to choose, so the library's options cannot hold this remedy.
            finding, remedy, changes = dataclasses.replace(finding, action="Ask for one"), asked, {"dtype": "float32"}
        else:
            return cls(finding, {})
        return cls(dataclasses.replace(finding, remedy={**remedy.changes_from(Settings.of()), **changes}), changes)

    def advice(self, spell: Spelling) -> str:
        """The text, and how to apply the remedy unless that takes a kernel's pixels, which nobody can type."""
        if not self.changes or any(isinstance(filter, Kernel) for filter in self.changes.get("filters") or ()):
            return self.finding.text
        return f"{self.finding.text} {self.finding.action} with {spell(self.changes)}."


def distinct(notes: Iterable[Note]) -> tuple[Note, ...]:
    """Without those that repeat an earlier one's text. Counts of filled pixels are added up."""
    first: dict[str, Note] = {}
    for note in notes:
        if note.finding.code == FILLED and FILLED in first:
            own = note.finding.values["pixels"]
            total = own + first[FILLED].finding.values["pixels"]
            text = note.finding.text.replace(f"{own:.0f}", f"{total:.0f}")
            first[FILLED] = Note(dataclasses.replace(note.finding, text=text, values={"pixels": total}), {})
        first.setdefault(FILLED if note.finding.code == FILLED else note.finding.text, note)
    return tuple(first.values())


def as_keywords(changes: Mapping[str, Any]) -> str:
    """Python source, for a caller who has imported vsnr."""
    def source(value: object) -> str:
        if isinstance(value, list):
            return f"[{', '.join(map(source, value))}]"
        return f"vsnr.{value!r}" if isinstance(value, Filter) else literal(value)

    return ", ".join(f"{name}={source(value)}" for name, value in changes.items())
