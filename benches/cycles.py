"""Run by Blender: draws MODEL.glb to OUT.png with SEED, under a sun and an even sky."""

import math
import sys

import bpy
import numpy

# Debian 12's glTF importer still uses this name, which its NumPy has dropped.
numpy.bool = bool


def draw(model: str, out: str, seed: int) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=model)
    scene = bpy.context.scene
    scene.camera = next(own for own in scene.objects if own.type == "CAMERA")
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (0.38, 0.4, 0.6)
    bpy.ops.object.light_add(type="SUN", rotation=(math.radians(70), 0, math.radians(-110)))
    bpy.context.object.data.energy = 3.5
    bpy.context.object.data.angle = 0.036
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.seed = 32, seed
    scene.cycles.use_denoising = False
    scene.view_settings.view_transform = "Standard"
    scene.render.resolution_x, scene.render.resolution_y = 1280, 720
    scene.render.filepath = out
    bpy.ops.render.render(write_still=True)


draw(sys.argv[-3], sys.argv[-2], int(sys.argv[-1]))
