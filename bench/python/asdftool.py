"""The asdftool of whichever asdf this Python has."""

from importlib.metadata import distribution

distribution("asdf").entry_points["asdftool"].load()()
