"""Prints the pictures in a file of examples/mujoco_scene.py as their width, and then RGBA, one below another."""

import sys

import numpy as np

saved = np.load(sys.argv[1])
assert len(np.unique(saved["objects"])) == 8 and saved["color"].std() > 20
# A step of 4 is a thousandth of a depth. Depths that differ by a whole turn of the bytes differ in the other channel.
steps = np.log(saved["depth"]) * 4000
depth = np.stack([np.abs(steps % 510 - 255), steps / 256 + 128, 0 * steps], axis=2)
objects = np.repeat((saved["objects"][..., None] + 1) * 20, 3, axis=2)
colors = np.concatenate([saved["color"], depth, objects]).astype(np.uint8)
opaque = np.pad(colors, [(0, 0), (0, 0), (0, 1)], constant_values=255)
sys.stdout.buffer.write(colors.shape[1].to_bytes(4, "little") + opaque.tobytes())
