"""Makes the shapes, and the files that came with them, importable."""

import builtins
import importlib
import importlib.machinery
import linecache
import os
import sys


class StepContext:
    """A step's second parameter."""

    def __init__(self, attempt, item, index, error):
        self.attempt, self.item, self.index, self.error = attempt, item, index, error

    def __class_getitem__(cls, _item):
        return cls

    def __repr__(self):
        return f"StepContext({vars(self)})"


class Modules:
    """A finder and a loader, for what `PythonModule` in step.ts describes."""

    def __init__(self, folder):
        self.folder = folder
        self.sources = {}
        # The names that a module could not be given yet, because their owner was still loading.
        self.owed = []

    def add(self, sources):
        for source in sources:
            self.sources.setdefault(source["name"], source)

    def find_spec(self, name, _path=None, _target=None):
        source = self.sources.get(name)
        if source is None:
            return None
        spec = importlib.machinery.ModuleSpec(name, self)
        spec.origin = os.path.normpath(os.path.join(self.folder, source.get("file", name + ".py")))
        spec.has_location = True
        if os.path.basename(spec.origin) == "__init__.py":
            spec.submodule_search_locations = [os.path.dirname(spec.origin)]
        return spec

    def create_module(self, _spec):
        return None

    def exec_module(self, module):
        source = self.sources[module.__name__]
        title, code, names = source["title"], source["code"], vars(module)
        linecache.cache[title] = (len(code), None, code.splitlines(True), title)
        # A TypedDict is a dict once the program runs.
        names.update((name, dict) for name in source.get("types", ()) if not hasattr(builtins, name))
        names["StepContext"] = StepContext
        self.borrow(names, source.get("uses", {}))
        exec(compile(code, title, "exec", dont_inherit=True), names)
        self.pay()
        self.borrow(names, source.get("usesLater", {}))

    def borrow(self, names, owners):
        for name, owner in owners.items():
            module = importlib.import_module(owner)
            self.owed.append((names, name, module))
        self.pay()

    def pay(self):
        for names, name, owner in self.owed:
            if hasattr(owner, name):
                names[name] = getattr(owner, name)
        self.owed = [debt for debt in self.owed if not hasattr(debt[2], debt[1])]


def install(folder):
    modules = Modules(folder)
    sys.meta_path.insert(0, modules)
    sys.path.append(folder)
    return modules
