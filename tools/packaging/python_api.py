"""Lists the public names of the Python package, with each argument and its default, for api.txt."""

import inspect
from collections.abc import Iterator

import jlx

# Python itself calls these, so their arguments are no promise.
PROTOCOLS = {"__len__", "__getitem__", "__iter__", "__array__", "__enter__", "__exit__", "__reduce__"}


def describe(name: str, thing: object) -> Iterator[str]:
    yield name
    if inspect.isfunction(thing):
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            how = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"at {place}"
            yield f"{name}({parameter.replace(annotation=parameter.empty)}) {how}"
    elif inspect.isclass(thing):
        yield from (f"{name} is a {base.__name__}" for base in thing.__bases__ if base is not object)
        yield from (f"{name}[{key!r}]" for key in getattr(thing, "__required_keys__", ()))
        for member, value in vars(thing).items():
            if member in PROTOCOLS:
                yield f"{name}.{member}"
            elif not member.startswith("_"):
                yield from describe(f"{name}.{member}", value)


for public in {*jlx.__all__, "__version__", *(name for name in vars(jlx) if not name.startswith("_"))}:
    for line in describe(f"jlx.{public}", getattr(jlx, public)):
        print("python:", line)
