"""The Python half of values.ts."""

import binascii
import datetime
import enum
import json

TAG = "\0"
LARGEST = 2**53 - 1
DEEPEST = 200
EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
MILLISECOND = datetime.timedelta(milliseconds=1)
ABSENT = object()


class BigInt(int):
    """Came as a bigint, and goes back as one wherever it is put."""


READERS = {
    "float": float,
    "int": lambda digits: BigInt(digits, 16),
    "bytes": binascii.a2b_base64,
    "date": lambda ms: EPOCH + ms * MILLISECOND,
}


def untag(fields):
    if TAG not in fields:
        return fields
    kind, data = fields[TAG]
    return READERS[kind](data)


read_plain = json.JSONDecoder().raw_decode
read_tagged = json.JSONDecoder(object_hook=untag).raw_decode


def decode(line):
    return (read_tagged if "\\u0000" in line else read_plain)(line)[0]


def refused(reason):
    return {TAG: ("refused", reason)}


def encode_date(value):
    if value.utcoffset() is None:
        return refused("is a datetime without a time zone. Give it one, such as tzinfo=timezone.utc")
    if (value - EPOCH) % MILLISECOND:
        return refused("is finer than the milliseconds of a Date. Round it, as with .replace(microsecond=0)")
    return {TAG: ("date", (value - EPOCH) // MILLISECOND)}


def encode_container(value, above):
    if id(value) in above:
        return refused("holds itself")
    if len(above) >= DEEPEST:
        return refused(f"lies more than {DEEPEST} levels deep")
    above = (*above, id(value))
    if not isinstance(value, dict):
        return [encode(item, above) for item in value]
    return refused_key(value) or {key: encode(item, above) for key, item in value.items()}


def refused_key(keys):
    for key in keys:
        if not isinstance(key, str) or key == TAG:
            return refused(f"has the key {key!r}, and keys must be text")
    return None


def encode(value, above=()):
    """What JSON can hold. A value that cannot cross becomes a refusal, which the reader finds at its path."""
    kind = type(value)
    if kind is str or kind is bool or value is None:
        return value
    if kind is BigInt:
        return {TAG: ("bigint", hex(value))}
    if isinstance(value, float):
        if value - value == 0:
            return value
        return {TAG: ("float", "NaN" if value != value else "Infinity" if value > 0 else "-Infinity")}
    if isinstance(value, int):
        return value if -LARGEST <= value <= LARGEST else {TAG: ("int", hex(value))}
    if isinstance(value, (dict, list, tuple)):
        return encode_container(value, above)
    if isinstance(value, enum.Enum):
        return encode(value.value, above)
    if isinstance(value, str):
        return value
    if isinstance(value, datetime.datetime):
        return encode_date(value)
    if isinstance(value, (bytes, bytearray)):
        return {TAG: ("bytes", binascii.b2a_base64(value).decode())}
    if kind.__module__ == "numpy" and hasattr(value, "dtype") and value.dtype.char in "?bBhHiIlLqQefdUO":
        return encode(value.tolist(), above)
    return refused(f"is of the type {kind.__name__}")


def remember(container):
    """A shallow copy of a list or a dict, and the same for those within it, each under its key."""
    inner = []
    for key, value in container.items() if type(container) is dict else enumerate(container):
        kind = type(value)
        if kind is dict or kind is list:
            inner.append((key, value, remember(value)))
    return container.copy(), inner


def find_changes(now, memory, path, found):
    """Lists what has been assigned, added or removed. It goes by identity, since 1 == 1.0 == True."""
    before, inner = memory
    is_dict = type(now) is dict
    if is_dict:
        kept = len(now)
        for key, value in now.items():
            if before.get(key, ABSENT) is not value:
                kept -= key not in before
                refusal = refused_key((key,))
                found.append(("set", path, refusal) if refusal else ("set", (*path, key), encode(value)))
        if kept < len(before):
            for key in before.keys() - now.keys():
                found.append(("delete", (*path, key)))
    else:
        for index, value in enumerate(now):
            if index >= len(before):
                found.append(("append", (*path, index), encode(value)))
            elif before[index] is not value:
                found.append(("set", (*path, index), encode(value)))
        if len(now) < len(before):
            found.append(("cut", (*path, len(now)), str(len(before) - len(now))))
    for key, value, its_memory in inner:
        if (now.get(key) if is_dict else key < len(now) and now[key]) is value:
            find_changes(value, its_memory, (*path, key), found)
    return found
