"""Keeping a `Scenario` or `Fleet`, and the study around it, as TOML that people can edit."""

import dataclasses
import os
import re
import textwrap
import tomllib
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base import checks as check
from ..distributions import Distribution
from ..fleet import Fleet
from ..scenario import Scenario
from .disk import Source, decode, read_bytes, write_atomically
from .distribution_tables import FAMILIES, check_keys, from_table, to_table

FORMAT_VERSION = 1
MAX_BYTES = 20 * 10**6
MAX_DEPTH = 20

_KINDS: dict[str, type[Scenario] | type[Fleet]] = {"scenario": Scenario, "fleet": Fleet}
_UNITS = {"scenario": "All times are in hours.", "fleet": "All times are in any one unit."}
_PREAMBLE = (
    "A uavcov {kind}. Edit it as text, and open it with uavcov.load. {units} "
    "To set a field that is commented out, remove its # and give it a value. "
    "A bare number for a random time is the mean of an exponential. "
    "The distributions are {families}, and scipy.stats.NAME."
)


def save(
    inputs: Scenario | Fleet,
    path: str | os.PathLike[str],
    *,
    study: Mapping[str, Any] | None = None,
) -> None:
    """Write `inputs` as commented TOML. If that fails, a file already at `path` stays whole.

    `study` holds anything else to keep, such as a target and prices: numbers, text,
    True or False, and lists and dictionaries of those.
    """
    import tomlkit

    if type(inputs) not in _KINDS.values():
        raise ValueError(f"inputs must be a Scenario or a Fleet, not a {type(inputs).__name__}.")
    if not isinstance(path, str | os.PathLike):
        raise ValueError(
            f"path must be a file name, such as 'study.toml', not {check.shown(path)}."
        )
    kind = type(inputs).__name__.lower()
    preamble = _PREAMBLE.format(kind=kind, units=_UNITS[kind], families=", ".join(FAMILIES))
    lines = [f"# {line}" for line in textwrap.wrap(preamble, 88)]
    lines += [f"format_version = {FORMAT_VERSION}", "", f"[{kind}]"]
    for field in dataclasses.fields(inputs):
        value = getattr(inputs, field.name)
        try:
            line = f"# {field.name} =" if value is None else f"{field.name} = {_written(value)}"
        except ValueError as error:
            raise ValueError(f"{field.name}: {error}") from None
        lines += [f"# {field.metadata['meaning']}", line, ""]
    if study is not None:
        if not isinstance(study, Mapping):
            raise ValueError(f"study must be a dictionary, not {check.shown(study)}.")
        lines.append(tomlkit.dumps({"study": _plain("study", study)}))
    content = "\n".join(lines).encode()
    load_study(content)  # never replace a good file with one that cannot be opened
    write_atomically(path, content)


def load(source: Source) -> Scenario | Fleet:
    """Open a saved `Scenario` or `Fleet` from a path, an upload's bytes or a binary file."""
    return load_study(source)[0]


def load_study(source: Source) -> tuple[Scenario | Fleet, dict[str, Any]]:
    """The saved inputs, and the `study` saved with them (empty if there is none)."""
    document = _parse(decode(read_bytes(source, most=MAX_BYTES)))
    _check_version(document)
    kinds = [kind for kind in _KINDS if kind in document]
    for key in document:
        if any(key == field.name for kind in kinds for field in dataclasses.fields(_KINDS[kind])):
            raise ValueError(
                f"{key} is in the wrong place. Write `{key} = ...` under [{kinds[0]}]."
            )
    if len(kinds) != 1:
        raise ValueError("The file needs one heading above its fields: [scenario] or [fleet].")
    check_keys("The file", document, ["format_version", *kinds, "study"], [])
    for key in (*kinds, "study"):
        if not isinstance(document.setdefault(key, {}), dict):
            raise ValueError(f"{key} must be a heading, written [{key}], with its fields below.")
    return _inputs(kinds[0], document[kinds[0]]), document["study"]


def _written(value: Any) -> str:
    """A field's value in TOML. tomlkit's own arrays are too slow for a long Empirical."""
    import tomlkit

    if isinstance(value, Distribution):
        pairs = (f"{key} = {_written(each)}" for key, each in to_table(value).items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, tuple):
        items = [_written(each) for each in value]
        if len(items) <= 8:
            return f"[{', '.join(items)}]"
        rows = (", ".join(items[start : start + 4]) for start in range(0, len(items), 4))
        return "[\n" + "".join(f"    {row},\n" for row in rows) + "]"
    return repr(value) if type(value) is float else tomlkit.item(value).as_string()


def _plain(name: str, value: Any, depth: int = 0) -> Any:
    """A study's value as the built-in types that TOML can hold."""
    if depth > MAX_DEPTH:
        raise ValueError(f"study is nested more than {MAX_DEPTH} deep, or holds itself.")
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        for key in value:
            if not isinstance(key, str):
                raise ValueError(f"The keys of {name} must be text, not {check.shown(key)}.")
        return {key: _plain(f"{name}.{key}", each, depth + 1) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(f"{name}[{i}]", each, depth + 1) for i, each in enumerate(value)]
    if not isinstance(value, bool | int | float | str):
        raise ValueError(
            f"{name} must be a number, text, True or False, a list or a dictionary, "
            f"not {check.shown(value)}. Convert it, or leave it out."
        )
    return value


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError("The file nests its brackets too deeply to be a saved study.") from None
    except ValueError as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
        raise ValueError(
            f"The file is not valid TOML at {check.shown(line.strip())}: {error}. Write each field "
            'once, as name = value, with a value such as 1.5, inf, true or "text". '
            "Retype any curly quotes or special spaces that a word processor put in."
        ) from None


def _check_version(document: dict[str, Any]) -> None:
    if "format_version" not in document:
        raise ValueError(
            "The file has no format_version. If it is a uavcov file, "
            f"make `format_version = {FORMAT_VERSION}` its first line."
        )
    version = check.count("format_version", document["format_version"])
    if version > FORMAT_VERSION:
        raise ValueError(
            f"The file has format_version {version}, from a newer uavcov than this one, "
            f"which reads up to {FORMAT_VERSION}. Upgrade uavcov to open it."
        )


def _inputs(kind: str, table: dict[str, Any]) -> Scenario | Fleet:
    fields = dataclasses.fields(_KINDS[kind])
    required = [field.name for field in fields if field.default is dataclasses.MISSING]
    check_keys(f"[{kind}]", table, [field.name for field in fields], required)
    values: dict[str, Any] = {}
    for name, value in table.items():
        try:
            values[name] = from_table(value) if isinstance(value, dict) else value
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    return _KINDS[kind](**values)
