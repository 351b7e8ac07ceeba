// Seeing what flows from an output: the rule is compiled again with a queue that copies the values out.
import type { Mesh } from '../geometry/mesh.ts';
import { nodeKey } from '../graph/compile/flatten.ts';
import type { CompileOptions } from '../graph/compile/plan.ts';
import { isNumeric, Payload } from '../graph/declare/signals.ts';
import { Curve } from '../kernel/library/curve.ts';
import { Rotation } from '../kernel/library/rotation.ts';
import type { Records } from '../kernel/records.ts';
import { Particle, partsOf } from '../particles/particle.ts';
import type { Field } from '../volume/grid.ts';
import { countActive } from '../volume/tree/survey.ts';
import type { Probe } from './frame.ts';

const BINS = 24;

function summarize(name: string, batches: readonly Float64Array[]): Probe['components'][number] {
  let [min, max, sum, count] = [Infinity, -Infinity, 0, 0];
  for (const batch of batches) {
    for (const value of batch) {
      if (!Number.isFinite(value)) continue;
      min = Math.min(min, value);
      max = Math.max(max, value);
      sum += value;
      count++;
    }
  }
  const histogram = new Array<number>(BINS).fill(0);
  const binsPerUnit = max > min ? BINS / (max - min) : 0;
  for (const batch of batches) {
    for (const value of batch) {
      if (Number.isFinite(value)) histogram[Math.min(BINS - 1, Math.floor((value - min) * binsPerUnit))]++;
    }
  }
  return count > 0
    ? { name, min, max, mean: sum / count, histogram }
    : { name, min: NaN, max: NaN, mean: NaN, histogram };
}

function contentsOf(payload: Field | Mesh): Probe['contents'] {
  if ('triangles' in payload) {
    return [
      { name: 'Vertices', count: payload.positions.length / 3, noun: 'point' },
      { name: 'Faces', count: payload.triangles.length / 3, noun: 'triangle' },
    ];
  }
  return payload.map(({ name, gridClass, tree }) => ({
    grid: name,
    name: `${name || 'Unnamed'} (${gridClass === 'unknown' ? tree.type : gridClass})`,
    count: countActive(tree),
    noun: 'voxel',
  }));
}

export class Prober {
  private contents: Probe['contents'];
  private names: string[] | undefined;
  private count = 0;
  private step = NaN;
  private batches: Float64Array[][] = [];

  constructor(private readonly output: { set: string; node: string; port: string }) {}

  readonly tap: NonNullable<CompileOptions['tap']>['see'] = (node, port, signal, rule) => {
    if (node.key !== this.key || port !== this.output.port) return;
    if (signal instanceof Payload) {
      this.names = [];
      rule.queue([], (_, step) => void (this.contents = contentsOf(signal.readPaged(step))));
      return;
    }
    const shown = signal instanceof Rotation ? signal.toEuler() : signal;
    const parts = isNumeric(shown) && !(shown instanceof Curve) ? partsOf(shown) : [];
    const letters = node.definition.outputs[port].type === 'color' ? 'rgb' : 'xyz';
    this.names = parts.map((_, index) => (parts.length === 1 ? '' : letters[index]));
    rule.kernel.when(shown instanceof Particle ? shown.exists : rule.kernel.bool(true), () => {
      rule.queue(parts, (records, step) => this.take(records, step.index));
    });
  };

  get key(): string {
    return nodeKey(this.output);
  }

  /** The values of the last step in which any flowed. `undefined` if the output was never compiled. */
  get result(): Probe | undefined {
    if (this.contents) return { count: this.contents.length, components: [], contents: this.contents };
    const components = this.names?.map((name, part) =>
      summarize(
        name,
        this.batches.map((batch) => batch[part]),
      ),
    );
    return components && { count: this.count, components: this.count > 0 ? components : [] };
  }

  private take(records: Records, step: number): void {
    if (step !== this.step) [this.step, this.count, this.batches] = [step, 0, []];
    this.count += records.count;
    const column = (part: number): Float64Array =>
      new Float64Array(records.count).map((_, record) => records.number(record, part));
    this.batches.push(this.names!.map((_, part) => column(part)));
  }
}
