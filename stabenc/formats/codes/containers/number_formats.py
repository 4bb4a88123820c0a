"""Number formats that pad with zeros, such as 0000 and 000"|"000, which is how a spreadsheet shows rows of bits."""

import re

_PLACE = "[0#]"
_LITERAL = r'"[^"]*"|\\.|[-+ |()]'
_UNSEEN = r"\[(?:[A-Za-z]+[0-9]*|\$-[0-9A-Fa-f]+)\]|[_*]."  # Colours, locales and spacing.
_TOKEN = re.compile(f"{_UNSEEN}|({_PLACE}|{_LITERAL})")


def padding_of(number_format: str) -> list[str] | None:
    """The format's places for digits, as 0 or #, and its quoted text, in order. None unless it pads whole numbers."""
    sections = number_format.split(";")
    if _TOKEN.sub("", sections[0]):
        return None
    tokens = list(filter(None, _TOKEN.findall(sections[0])))
    return tokens if tokens.count("0") > 1 else None


def padded(number: int, padding: list[str]) -> str:
    """A number from 0 as it is shown. Digits fill the places from the right, and the first takes any that are left."""
    digits, pieces = list(str(number)), []
    places = [position for position, token in enumerate(padding) if token in ("0", "#")]
    for position, token in reversed(list(enumerate(padding))):
        if token not in ("0", "#"):
            pieces.append(token[1:] if token[0] == "\\" else token.strip('"'))
        elif not digits:
            pieces.append(token.strip("#"))
        else:
            pieces.append("".join(digits) if position == places[0] else digits.pop())
    return "".join(reversed(pieces))
