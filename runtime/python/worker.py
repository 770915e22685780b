"""Answers the requests of worker.ts, one at a time, each a line of JSON."""

import builtins
import importlib
import io
import json
import os
import sys
import threading
import types

import shapewright_modules as modules
import shapewright_values as values

MOST_CAUSES = 5
to_json = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode


class Channel:
    """Takes the standard streams for itself, so that nothing which a step reads or prints can disturb it."""

    def __init__(self):
        self.requests = open(os.dup(0), "rb")
        self.replies = open(os.dup(1), "wb")
        self.lock = threading.RLock()
        self.pid = os.getpid()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        # What other programs and C code write goes straight to the program's own output.
        os.dup2(2 if os.name == "nt" else 3, 1)

    def send(self, message):
        line = (to_json(message) + "\n").encode()
        with self.lock:
            self.replies.write(line)
            self.replies.flush()


class Forwarded(io.RawIOBase):
    """Output that Node writes, which keeps it in order with Node's own."""

    def __init__(self, channel, number):
        self.channel, self.number = channel, number

    def writable(self):
        return True

    def fileno(self):
        return self.number

    def isatty(self):
        return os.isatty(self.number)

    def write(self, data):
        if os.getpid() != self.channel.pid:
            return os.write(self.number, data)
        self.channel.send({"stream": self.number, "bytes": bytes(data).decode("latin-1")})
        return len(data)


def forwarded(channel, number):
    buffer = io.BufferedWriter(Forwarded(channel, number))
    return io.TextIOWrapper(buffer, "utf-8", "backslashreplace", line_buffering=True)


def stack_of(error):
    """Innermost first, as JavaScript has it."""
    import traceback

    frames = [
        f"\n    at {frame.name} ({frame.filename}:{frame.lineno}:{(getattr(frame, 'colno', 0) or 0) + 1})"
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(("<frozen ", "<shapewright"))
        and os.path.basename(os.path.dirname(frame.filename)) not in ("asyncio", "importlib")
    ]
    return "".join(reversed(frames))


def describe(error, causes=MOST_CAUSES):
    """In the form of `Thrown` in thrown.ts."""
    name, message = type(error).__name__, str(error)
    if isinstance(error, ModuleNotFoundError) and error.name:
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        message += f". Install its package, as in: {python} -m pip install {error.name.partition('.')[0]}"
    own = {key: value for key, value in vars(error).items() if type(value) in (str, int, bool) and key[0] != "_"}
    thrown = {
        "classes": [kind.__name__ for kind in type(error).__mro__ if kind is not object] + ["Error", "Object"],
        "fields": {**own, "name": name, "message": message, "stack": f"{name}: {message}{stack_of(error)}"},
    }
    cause = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    if cause and causes:
        thrown["cause"] = describe(cause, causes - 1)
    return thrown


def exception_of(name, message):
    """What an earlier attempt or step threw, perhaps in another process, under the same name."""
    known = getattr(builtins, name, None)
    base = known if isinstance(known, type) and issubclass(known, Exception) else Exception
    try:
        return type(name, (base,), {"__str__": lambda _: message})(message)
    except TypeError:
        return type(name, (Exception,), {})(message)


class Worker:
    def __init__(self, folder):
        self.modules = modules.install(folder)
        self.steps = {}
        self.loop = None

    def load(self, number, module, function, sources):
        self.modules.add(sources)
        self.steps[number] = getattr(importlib.import_module(module), function)
        return {}

    def finish(self, result):
        if isinstance(result, types.GeneratorType):
            try:
                while True:
                    next(result)
            except StopIteration as stop:
                return stop.value
        if self.loop is None:
            import asyncio

            # One loop for all calls, so that a client which a module keeps stays usable.
            self.loop = asyncio.new_event_loop()
            asyncio.set_event_loop(self.loop)
        return self.loop.run_until_complete(drain(result) if isinstance(result, types.AsyncGeneratorType) else result)

    def call(self, number, arity, roots, attempt=1, index=0, error=None):
        memory = values.remember(roots)
        arguments = [roots.get("packet")] if arity else []
        if arity > 1:
            arguments.append(modules.StepContext(attempt, roots.get("item"), index, error and exception_of(*error)))
        try:
            result = self.steps[number](*arguments)
            if isinstance(result, (types.CoroutineType, types.GeneratorType, types.AsyncGeneratorType)):
                result = self.finish(result)
            reply = {"value": values.encode(result)}
        except BaseException as thrown:
            reply = {"thrown": describe(thrown)}
        reply["changes"] = values.find_changes(roots, memory, (), [])
        return reply


async def drain(generator):
    async for _ in generator:
        pass


def serve(folder):
    channel = Channel()
    out, err = sys.stdout, sys.stderr = forwarded(channel, 1), forwarded(channel, 2)
    worker = Worker(folder)
    channel.send({})
    for line in channel.requests:
        verb, *arguments = values.decode(line.decode())
        try:
            reply = worker.call(*arguments) if verb == "call" else worker.load(*arguments)
        except BaseException as thrown:
            reply = {"thrown": describe(thrown)}
        out.flush()
        err.flush()
        channel.send(reply)
