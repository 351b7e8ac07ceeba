// A rule whose elements are the voxels of a grid. It writes to a copy, which becomes its node's output.
import type { Value } from '../../kernel/value.ts';
import type { Domain } from '../../simulation/rule.ts';
import { asFloats, type Field, type Grid } from '../../volume/grid.ts';
import { describeGrid } from '../../volume/kernels/describe.ts';
import { Voxel } from '../../volume/kernels/voxel.ts';
import { LEAF } from '../../volume/tree/layout.ts';
import type { VoxelRule } from '../declare/context.ts';
import type { FlatNode } from './flatten.ts';
import type { RuleBuilder } from './rule-builder.ts';
import { surroundingsOf } from './stamp.ts';

/** `members` holds every node of the rule by the time that it runs. */
export function lowerVoxels(
  rule: RuleBuilder,
  node: FlatNode,
  members: Iterable<FlatNode>,
  { field, choose, prepare, body }: VoxelRule,
): void {
  const { kernel } = rule;
  const slots = [kernel.slot(), kernel.slot()];
  const [leaves, description] = slots.map((slot): Value => kernel.uniform('i32', slot));
  const voxel = new Voxel(leaves, description);
  body(voxel);
  voxel.finish();
  const { writes } = voxel;

  const run: Domain['run'] = (step, uniforms, launch) => {
    const own = step.forNode(node);
    const source: Field = field.read(own);
    const chosen = choose(source);
    // A rule that also gives birth, or changes particles, must run on every step.
    if (!rule.isSelfContained) step.world.results.forget(node.key);
    const stamp = JSON.stringify([
      uniforms,
      rule.compilation.structure,
      [...members].map((member) => surroundingsOf(member, step)),
    ]);
    own.remembered(stamp, () => {
      if (!chosen) return { field: source };
      const tree = asFloats(chosen).tree.copy();
      const target: Grid = { ...chosen, tree };
      prepare(target, own);
      const addresses = writes ? tree.writableLeaves() : tree.leaves();
      const bound = [step.arena.store(Uint32Array.from(addresses)), describeGrid(target, step.arena)];
      launch(addresses.length * LEAF.entries, new Map(slots.map((slot, index) => [slot, bound[index]])));
      return { field: writes ? source.map((grid) => (grid === chosen ? target : grid)) : source };
    });
  };
  rule.domain = { run };
}
