"""Every public name has a docstring that describes its parameters and shows an example."""

import dataclasses
import doctest
import inspect
import re

import pytest

import uavcov as uc
from uavcov import derive

PUBLIC = {
    f"{package.__name__}.{name}": item
    for package in (uc, derive)
    for name in package.__all__
    if not inspect.ismodule(item := getattr(package, name))
}
each_name = pytest.mark.parametrize("item", PUBLIC.values(), ids=PUBLIC)


def section(item, title):
    """A section of its own NumPy-style docstring. An inherited one does not count."""
    text = inspect.cleandoc(item.__doc__ or "")
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^[A-Z][\w ]+\n-+$|\Z)", text, re.M | re.S)
    return found[1] if found else ""


def parameters(item):
    if dataclasses.is_dataclass(item):
        names = [field.name for field in dataclasses.fields(item) if field.init]
    elif inspect.isclass(item):
        own = inspect.isfunction(item.__init__)
        names = list(inspect.signature(item.__init__).parameters)[1:] if own else []
    else:
        names = list(inspect.signature(item).parameters)
    return {name for name in names if not name.startswith("_")}


@each_name
def test_it_has_an_example(item):
    assert doctest.DocTestParser().get_examples(section(item, "Examples"))


@each_name
def test_it_describes_exactly_its_parameters(item):
    text = section(item, "Parameters") + section(item, "Other Parameters")
    entries = re.findall(r"^(\S[^:\n]*).*\n {4}\S", text, re.M)  # names, then indented words
    described = {name for entry in entries for name in re.findall(r"\w+", entry)}
    assert described == parameters(item)


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isfunction(PUBLIC[name])])
def test_a_function_describes_its_result(name):
    function = PUBLIC[name]
    assert section(function, "Returns") or function.__annotations__["return"] is None
