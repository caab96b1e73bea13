"""Makers of arguments. Each is a function of the random generator."""

from library import SIDE


def one_of(names):
    options = names.split() if isinstance(names, str) else names
    return lambda random: random.choice(options)


def enum(names):
    valid = one_of(names)
    return lambda random: 0x7777 if random.random() < 0.03 else valid(random)


def between(low, high):
    return lambda random: random.randint(low, high)


def real(low, high):
    return lambda random: low + (high - low) * random.randint(0, 64) / 64


def several(count, each):
    return lambda random: [each(random) for _ in range(count)]


def noise(random):
    return random.randbytes(16) * 1024 if random.random() < 0.5 else random.randbytes(1024) * 16


def call(random, table):
    name, *makers = random.choice(table)
    return (name, *[maker(random) if callable(maker) else maker for maker in makers])


UNIT, SIGNED, BOOLEAN, NAME = real(0, 1), real(-1, 1), between(0, 1), between(0, 3)
COLOR, VECTOR = several(4, UNIT), several(4, SIGNED)
PLACE, INSIDE = between(-4, SIDE), between(0, SIDE - 4)
INTERNAL = one_of("ALPHA LUMINANCE LUMINANCE_ALPHA INTENSITY RGB8 RGBA8 RGBA8 RGBA16 LUMINANCE16 RGBA16F RGB32F SRGB8_ALPHA8")
