"""Which rows hold an event: a death, a failure, a disease."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.labels import Labels, cell_key
from nonparam_core.cells.values import listed
from nonparam_core.errors import Code, InputError
from nonparam_core.tables.categories import event_among, polarity

_HAPPENED = "event dead died death deceased relapse relapsed fail failed failure diseased disease ill case malignant"
_DID_NOT = "censored alive survived suspended healthy control benign"
_SIGNS: dict[float | str, bool | None] = {
    **dict.fromkeys(_HAPPENED.split(), True),
    **dict.fromkeys((*_DID_NOT.split(), "no event", "no disease"), False),
    # A pass may be what is waited for, or the lack of a failure.
    **dict.fromkeys(("pass", "passed", "success")),
}
_ASK = "Say which of them counts as the event"


class Events(NamedTuple):
    happened: Flags
    name: str
    """The label that counts as the event."""


def sign_of(label: str) -> bool | None:
    """True for a label that says the event happened, False for one that says it did not, and else None."""
    return _SIGNS.get(cell_key(label), polarity(label))


def _stray(labels: Labels, title: str, rows: Ints, suspects: Sequence[int]) -> InputError:
    rarest = min(suspects, key=lambda code: int((labels.codes == code).sum()))
    return InputError(
        f'Row {rows[labels.codes == rarest][0]} of {title}: "{labels.names[rarest]}" is neither yes nor no. '
        f"This column can hold two answers, the event and its absence, but has {listed(labels.names, 6)}.",
        code=Code.LABELS,
        column=title,
    )


def read_events(labels: Labels, rows: Ints, event_is: Any, fallback: str) -> Events:
    """The event is the label named. If none is, the labels must say it themselves, as yes and no do."""
    title, names = labels.heading or fallback, labels.names
    signs = list(map(sign_of, names))
    unknown = [code for code, sign in enumerate(signs) if sign is None]
    if unknown and len(names) > 2:
        raise _stray(labels, title, rows, unknown)
    if event_is is not None:
        event = event_among(event_is, names)
        # Words that mean the same, such as "yes" and "Y", are one answer, unless they are the only two.
        is_event = [code == event or (len(names) > 2 and sign == signs[event]) for code, sign in enumerate(signs)]
    elif unknown:
        raise InputError(
            f'{title} holds {" and ".join(names)}, and "{names[unknown[0]]}" is neither yes nor no. {_ASK}.',
            code=Code.LABELS,
            column=title,
        )
    elif any(word in title.casefold() for word in ("cens", "cnsr", "alive", "surviv")) and polarity(names[0]) in signs:
        raise InputError(
            f"{title} holds {' and '.join(names)}, but under that heading a yes may mean that there was no event. "
            f"{_ASK}.",
            code=Code.LABELS,
            column=title,
        )
    else:
        is_event = list(map(bool, signs))
    return Events(np.array(is_event)[labels.codes], names[is_event.index(True)] if any(is_event) else "")
