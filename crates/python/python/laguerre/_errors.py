"""What a call raises, or warns of."""

from __future__ import annotations

import re
from typing import Any, Literal

Code = Literal["unreadable", "not-on-sphere", "not-a-tessellation", "too-large"]


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and `code` the kind of fault.

    >>> import laguerre
    >>> try:
    ...     laguerre.build([[0, 0], [10, 91]])
    ... except laguerre.InputError as error:
    ...     error.code
    'not-on-sphere'
    """

    code: Code

    def __init__(self, message: str, code: Code = "unreadable") -> None:
        super().__init__(with_keywords(message))
        self.code = code

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.args[0], self.code), self.__dict__


class ProofError(ValueError):
    """The checker does not accept a certificate. That says nothing about the mesh."""


class InputWarning(UserWarning):
    """The reader made a guess, or left out something that may have been meant, such as a weight or a row."""


_FLAGS = [
    (re.compile(r"`--center=([^`]*)`"), r"`center=(\1)`"),
    (re.compile(r"`--within ([^`]*)`"), r"`within=\1`"),
    (re.compile(r"`--(radius-column|grid|format) (\w+)`"), r'`\1="\2"`'),
    (re.compile(r"`--(partial|exact)`"), r"`\1=True`"),
    (re.compile(r"`(?:--)?radius-column"), "`radius_column"),
    (re.compile(r"`laguerre audit FILE`"), "`laguerre.audit(mesh, mesh)`"),
]


def with_keywords(text: str) -> str:
    """A message of the command line, with the keyword that stands for each flag."""
    for flag, keyword in _FLAGS:
        text = flag.sub(keyword, text)
    return text
