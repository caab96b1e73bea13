"""Renders a MuJoCo scene with no display: its colours, its depths and its objects' numbers.

    MUJOCO_GL=osmesa glbegin run -- python examples/mujoco_scene.py pictures.npz

With a count of frames after the file, it also prints the renderer's name and the milliseconds of each colour frame.
"""

import sys
import time

import mujoco
import numpy as np
from OpenGL import GL

WIDTH, HEIGHT = 640, 480

# A skybox, a textured floor that reflects, a light that casts shadows, and MuJoCo's default of four samples.
SCENE = """
<mujoco>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1=".4 .6 .9" rgb2=".05 .05 .15" width="256" height="256"/>
    <texture name="tiles" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".6 .6 .6" width="256" height="256"/>
    <texture name="marks" type="cube" builtin="flat" mark="cross" rgb1=".8 .6 .3" markrgb="1 1 1" width="64"/>
    <material name="floor" texture="tiles" texrepeat="6 6" reflectance=".25"/>
    <material name="marked" texture="marks"/>
  </asset>
  <worldbody>
    <light pos="1.5 -1 4" dir="-.35 .25 -1" castshadow="true"/>
    <camera name="front" pos="0 -3.4 1.3" xyaxes="1 0 0 0 .25 1"/>
    <geom type="plane" size="3 3 .1" material="floor"/>
    <geom type="box" pos="-1 0 .35" size=".3 .3 .35" euler="0 0 30" material="marked"/>
    <geom type="cylinder" pos="1.1 .5 .4" size=".25 .4" rgba=".2 .7 .3 1"/>
    <geom type="ellipsoid" pos=".7 -.9 .2" size=".35 .2 .2" rgba=".3 .4 1 .6"/>
    <body pos="0 0 1.3">
      <joint type="hinge" axis="0 1 0"/>
      <geom type="capsule" fromto="0 0 0 .5 0 -.3" size=".08" rgba=".9 .2 .2 1"/>
      <body pos=".5 0 -.3">
        <joint type="hinge" axis="0 1 0"/>
        <geom type="capsule" fromto="0 0 0 0 0 -.4" size=".06" rgba=".9 .8 .2 1"/>
        <geom type="sphere" pos="0 0 -.45" size=".17" material="marked"/>
      </body>
    </body>
  </worldbody>
</mujoco>
"""


def render(renderer: mujoco.Renderer, data: mujoco.MjData) -> np.ndarray:
    renderer.update_scene(data, camera="front")
    return renderer.render()


def time_frames(renderer: mujoco.Renderer, data: mujoco.MjData, count: int) -> list[float]:
    times = []
    for _ in range(count):
        mujoco.mj_step(data.model, data, 10)
        start = time.perf_counter()
        render(renderer, data)
        times.append(1000 * (time.perf_counter() - start))
    return times


def main(path: str, frames: str = "0") -> None:
    model = mujoco.MjModel.from_xml_string(SCENE)
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    with mujoco.Renderer(model, HEIGHT, WIDTH) as renderer:
        color = render(renderer, data)
        print(GL.glGetString(GL.GL_RENDERER).decode())
        for milliseconds in time_frames(renderer, data, int(frames)):
            print(f"{milliseconds:.3f}")
        renderer.enable_depth_rendering()
        depth = render(renderer, data)
        renderer.enable_segmentation_rendering()
        np.savez(path, color=color, depth=depth, objects=render(renderer, data)[..., 0])


if __name__ == "__main__":
    main(*sys.argv[1:])
