"""Fails unless two files of examples/mujoco_scene.py differ in at most 1% of the pixels of each picture."""

import sys

import numpy as np

ours, theirs = (np.load(path) for path in sys.argv[1:])
shares = {
    "color": (np.abs(ours["color"].astype(int) - theirs["color"]).max(axis=2) > 4).mean(),
    "depth": (np.abs(ours["depth"] / theirs["depth"] - 1) > 1e-3).mean(),
    "objects": (ours["objects"] != theirs["objects"]).mean(),
}
print(shares)
assert max(shares.values()) <= 0.01, shares
assert len(np.unique(ours["objects"])) == 8 and ours["color"].std() > 20
