"""Reading a student's Fortran file, however it was saved, and finding its parts."""

import codecs
import os
import re
from pathlib import Path

MAX_BYTES = 1_000_000

# The UTF-32 marks come first, since one of them begins with a UTF-16 mark.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRING_OR_COMMENT = re.compile(r"""'[^'\n]*'|"[^"\n]*"|!.*""")
_CONTINUATION = re.compile(r"&\s*&?")
_START = r"(?:^|(?<=;)) *"  # of a statement


class SourceError(ValueError):
    """The file is not a Fortran source with the lab's `scheme` in it."""


class Source:
    """The text of a student's file, and where things are in it."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.text = _read(self.path)
        # The same text, place for place, with only the statements left in it.
        code = _STRING_OR_COMMENT.sub(_spaces, self.text).replace("\t", " ")
        self._code = _CONTINUATION.sub(_spaces, code)
        if main := self._unit("program", r"\w+"):
            self.text = _blank(self.text, *main)
            self._code = _blank(self._code, *main)

    def pieces(self) -> list[str]:
        """The text in the order to compile it, which is `Global` first. No line changes number."""
        span = self._unit("module", "global")
        use = self._find(r"use[ :]+global\b")
        if span is None or use is None or use.start() > span[0]:
            return [self.text]
        start, end = span
        return [_blank(self.text[:end], 0, start) + "\n", _blank(self.text, start, end)]

    def has_global(self) -> bool:
        return self._unit("module", "global") is not None

    def owner(self) -> str | None:
        """The module that contains `scheme`, or None if it is an external subroutine."""
        header = r"(?:(?:pure|impure|recursive) +)*subroutine +scheme\b"
        module, interfaces = None, 0
        landmarks = rf"module +(\w+) *(?:;|$)|(end *)?(?:abstract +)?interface\b(?! *=)|({header})"
        for match in _pattern(rf"(?:{landmarks}|(end *module\b))").finditer(self._code):
            name, end_interface, found, end_module = match.groups()
            if name or end_module:
                module = name
            elif not found:
                interfaces += -1 if end_interface else 1
            elif not interfaces:
                return module
        raise SourceError(
            "there is no `subroutine scheme` in the file. It must stand on its own or in a "
            "module, and not inside the main program"
        )

    def branch(self, name: str, number: int) -> str | None:
        """The first statements under a method's own `case` or `if`, or None if it has neither."""
        label = rf"\b(?:{name}|{number})\b"
        case = rf"case *\([\w ,:]{{0,200}}{label}[\w ,:]{{0,200}}\)"
        test = rf"(?:else *)?if *\( *method *(?:==|\.eq\.) *{label}"
        if not (opening := self._find(f"(?:{case}|{test})")):
            return None
        closing = self._find(r"(?:case|else|end)", opening.end())
        return self._code[opening.end() : closing.start() if closing else None].lower()

    def _find(self, statement: str, start: int = 0) -> re.Match[str] | None:
        return _pattern(statement).search(self._code, start)

    def _unit(self, kind: str, name: str) -> tuple[int, int] | None:
        """Where a module or the main program begins and ends."""
        if not (opening := self._find(rf"{kind} +{name} *(?=;|$)")):
            return None
        rest = opening.end()
        closing = self._find(rf"end *{kind}\b *\w*", rest) or self._find(r"end *$", rest)
        return (opening.start(), closing.end()) if closing else None


def _pattern(statement: str) -> re.Pattern[str]:
    return re.compile(_START + statement, re.IGNORECASE | re.MULTILINE)


def _spaces(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _blank(text: str, start: int, end: int) -> str:
    return text[:start] + re.sub(r"[^\n]", " ", text[start:end]) + text[end:]


def _read(path: Path) -> str:
    if path.exists() and not path.is_file():
        raise SourceError(
            f"expected a Fortran file, got a {'folder' if path.is_dir() else 'device'}"
        )
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise SourceError(f"the file is larger than the limit of {MAX_BYTES:,} bytes")
    text = _decode(data).rstrip("\0\x1a")  # padding, and the end-of-file mark of DOS
    if "\0" in text or text.startswith(("{\\rtf", "%PDF")):
        raise SourceError("the file is not plain text. Save the Fortran source as a text file")
    text = re.sub(r"\r*\n|\r", "\n", text)
    # Pasting from a web page or joining files leaves characters that no editor shows.
    return re.sub("[\ufeff\u200b]", "", text).replace("\N{NO-BREAK SPACE}", " ") + "\n"


def _decode(data: bytes) -> str:
    """Statements are ASCII, so a wrong guess at a code page can only garble comments."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    for first, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if data[first::2].count(0) > len(data) / 4:
            return data.decode(encoding, errors="replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("latin-1")
