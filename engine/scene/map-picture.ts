// What a map looks like on its own square, for people to see.
import type { Image } from '../formats/image/decode.ts';
import { PART_TYPES, signalFrom } from '../graph/declare/signals.ts';
import { Arguments } from '../kernel/arguments.ts';
import { KernelBuilder } from '../kernel/builder.ts';
import { launch } from '../kernel/launch.ts';
import { Vector } from '../kernel/library/vector.ts';
import { compileKernel } from '../kernel/program.ts';
import { Heap, withArena } from '../memory/heap.ts';
import { serialMachine } from '../memory/tasks.ts';
import type { NoiseMap, SceneMap } from './define.ts';
import { sampleNoise, type Setting } from './maps.ts';

const SIDE = 192;

/** The simulation's own noise, so that the picture is what nodes sample. */
function noisePainter(): (map: NoiseMap) => Image {
  const kernel = new KernelBuilder();
  const binders: ((map: NoiseMap, args: Arguments) => void)[] = [];
  const setting: Setting<NoiseMap> = (type, read) => {
    const parts = PART_TYPES[type].map((partType, part) => {
      const slot = kernel.slot();
      binders.push((map, args) => args.uniform(slot, partType, [read(map)].flat()[part]));
      return kernel.uniform(partType, slot);
    });
    return signalFrom(type, parts);
  };
  const column = kernel.element.modulo(SIDE).to('f32');
  const row = kernel.element.to('f32').subtract(column).divide(SIDE);
  const [x, z] = [column, row].map((index) => index.add(0.5).divide(SIDE).subtract(0.5));
  const bytes = sampleNoise(setting, Vector.from([x, x.like(0), z])).parts.map((part, index) =>
    part
      .clamp(0, 1)
      .multiply(255)
      .nearest()
      .to('i32')
      .shiftLeft(8 * index),
  );
  const output = kernel.slot();
  kernel.store(
    output,
    bytes.reduce((word, byte) => word.add(byte), kernel.int(255 << 24)),
  );
  const program = compileKernel(kernel.finish());
  const machine = serialMachine(new Heap());

  return (map) =>
    withArena(machine.heap, (arena) => {
      const address = arena.allocate(4 * (SIDE * SIDE + 3));
      const args = new Arguments(program, arena).column(output, address);
      for (const bind of binders) bind(map, args);
      launch(machine, args, 0, SIDE * SIDE);
      return { width: SIDE, height: SIDE, pixels: machine.heap.u8.slice(address, address + 4 * SIDE * SIDE) };
    });
}

let paintNoise: ((map: NoiseMap) => Image) | undefined;
let last: { key: string; image: Image } | undefined;

/** One unit of the map's own XZ plane, with -Z at the top. Asked again, it gives the same object. */
export function pictureOf(map: SceneMap): Image {
  if (map.kind === 'image') return map.image;
  const { size, octaves, roughness, seed, low, high, lowColor, highColor } = map;
  const key = String([size, octaves, roughness, seed, low, high, lowColor, highColor]);
  paintNoise ??= noisePainter();
  if (last?.key !== key) last = { key, image: paintNoise(map) };
  return last.image;
}
