import type { AssetRequest } from '../../assets.ts';
import type { ObjectValues } from '../../scene/define.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import type { Field } from '../../volume/grid.ts';
import type { Value } from '../../kernel/value.ts';
import type { Contact } from '../../particles/contact.ts';
import type { NodeStep } from '../../simulation/step.ts';
import type { Params } from '../document/types.ts';
import type { NodeContext } from './context.ts';
import { input, output, type InputPort, type InputPorts, type OutputPorts } from './ports.ts';
import type { NodeDeclaration, Role } from './registry.ts';
import type { PlainOf, Signal, Signals } from './signals.ts';

interface InputSignals extends Signals {
  choice: Value;
  group: string;
  object: string;
  objects: readonly string[];
  channel: string;
  text: string;
  path: string;
  script: string;
  ports: readonly string[];
}

type InputOf<P extends InputPort> = P extends { fixed: true; options: readonly (infer Option)[] }
  ? Option
  : P extends { default: unknown } | { required: true }
    ? InputSignals[P['type']]
    : InputSignals[P['type']] | undefined;

/** A node's inputs as its lowering gets them. A choice is its index, unless it is a fixed `mode`. */
export type InputsOf<I extends InputPorts> = { [Name in keyof I]: InputOf<I[Name]> };
export type OutputsOf<O extends OutputPorts> = { [Name in keyof O]: Signals[O[Name]['type']] };

/** Those of a node's inputs that are known before it is lowered: names and modes. */
export type NamesOf<I extends InputPorts> = {
  [
    Name in keyof I as NonNullable<InputOf<I[Name]>> extends string | readonly string[] ? Name : never
  ]: InputOf<I[Name]>;
};

export type Totals = Record<string, number | readonly number[] | Field | Mesh>;

interface Described<I extends InputPorts, O extends OutputPorts> extends Omit<
  NodeDeclaration,
  'inputs' | 'outputs' | 'adapt'
> {
  inputs: I;
  outputs?: O;
  /** The files that it needs for a frame, from its unwired inputs. `step.assets` then has them. */
  assets?(values: ObjectValues<I>, frame: number): AssetRequest[];
  /** The channels that it writes, other than those named in its inputs. */
  writesChannels?: readonly string[];
  /** Those that its script reads. */
  readsChannels?: readonly string[];
  /** It is never skipped, since it reads or changes the simulation's state. */
  keepsState?: boolean;
  /** It runs even if nothing uses its outputs, as one that shows something must. */
  actsAlone?: boolean;
  /** It may read or change groups that none of its inputs names. */
  reachesAllGroups?: boolean;
  /** Starts a library that it needs, before any frame is run. Gives nothing to wait for once that is there. */
  prepare?(): Promise<void> | undefined;
}

/** A per-element node: it lowers to IR, and fuses with the rest of its rule. */
export interface ElementNodeSpec<I extends InputPorts, O extends OutputPorts> extends Described<I, O> {
  role: Exclude<Role, 'data' | 'output'>;
  /** For an initiator that passes over particles: their group. It finds each one in `context.particle`. */
  over?(names: NamesOf<I>): string;
  /** It starts a rule through `context.overVoxels` or `overElements`, and so is never inside another. */
  overVoxels?: boolean;
  /** For a script that gives birth, though it is no generator. */
  givesBirth?: boolean;
  /** Whether, wired into another initiator's rule, it stands for the nearest particle of its group. */
  standsForNearest?: boolean;
  /** Gives the `element` outputs. Stream outputs go to `context.emit`. It is not reached while ON is off. */
  lower(inputs: InputsOf<I>, context: NodeContext<InputsOf<I>, OutputsOf<O>>): Partial<OutputsOf<O>> | void;
  /** For a collision: calls `touch` for each contact on the rest of its particle's way. See `guards.ts`. */
  barrier?(inputs: InputsOf<I>, context: NodeContext, touch: (contact: Contact) => void): void;
  /** The present values of the `total` outputs. */
  totals?(step: NodeStep): Totals;
}

/** A whole-data node: it calls an engine tool with plain values. All its outputs are totals. */
export interface DataNodeSpec<I extends InputPorts, O extends OutputPorts> extends Described<I, O> {
  role: 'data' | 'output';
  /** A `data` node is skipped while its inputs and groups are unchanged, unless it says that it reads the time. */
  readsTime?: boolean;
  /** It can work on grids whose leaves are still in their file. Any other node is given them whole. */
  takesPagedFields?: boolean;
  /** Bools are 0 or 1, and choices their index. A curve or a gradient is its keys, and must be `unwired`. */
  run(inputs: { [Name in keyof I]: PlainOf<InputOf<I[Name]>> }, step: NodeStep): Totals | void;
}

export type Inputs = Record<string, Signal | string | readonly string[] | undefined>;
export type Outputs = Record<string, Signal>;

/** A node as the compiler holds it. */
export interface NodeDefinition extends NodeDeclaration {
  adapt?(params: Params | undefined): NodeDefinition;
  assets?(values: Record<string, unknown>, frame: number): AssetRequest[];
  over?(names: Inputs): string;
  overVoxels?: boolean;
  readsChannels?: readonly string[];
  writesChannels?: readonly string[];
  givesBirth?: boolean;
  standsForNearest?: boolean;
  lower?(inputs: Inputs, context: NodeContext<Inputs, Outputs>): Partial<Outputs> | void;
  barrier?(inputs: Inputs, context: NodeContext, touch: (contact: Contact) => void): void;
  totals?(step: NodeStep): Totals;
  readsTime?: boolean;
  takesPagedFields?: boolean;
  keepsState?: boolean;
  actsAlone?: boolean;
  reachesAllGroups?: boolean;
  /** It runs in place of its set's rules, or after them, with one part of it before them and one among the outputs. */
  wholeSet?: 'replaces' | Record<'before' | 'output', NodeDefinition>;
  prepare?(): Promise<void> | undefined;
  run?(inputs: Record<string, unknown>, step: NodeStep): Totals | void;
}

/** A definition that also carries the types of its ports, for graphs that are built in code. */
export interface TypedNode<I extends InputPorts, O extends OutputPorts> extends NodeDefinition {
  readonly ports?: { inputs: I; outputs: O };
}

const ON = input.bool(true, 'The node acts only while this is on.', { label: 'ON', section: 'Control' });
const TIME = input.optional(
  'scalar',
  "The node's own time, at which its keys are read. Unset, the scene's.",
  {
    unit: 's',
    section: 'Control',
  },
);
const SAME_PARTICLE = output('particle', 'The same particle, for a node that should run after this one.', {
  prominent: true,
});

const SAME_VOXEL = output('voxel', 'The same voxel, for a node that should run after this one.', {
  prominent: true,
});

/** Declares a node. Every node gets a Time input, all but helpers get ON, and an operator passes its particle on. */
export function defineNode<I extends InputPorts, O extends OutputPorts = Record<never, never>>(
  spec: ElementNodeSpec<I, O>,
): TypedNode<I, O>;
export function defineNode<I extends InputPorts, O extends OutputPorts = Record<never, never>>(
  spec: DataNodeSpec<I, O>,
): TypedNode<I, O>;
export function defineNode(spec: Described<InputPorts, OutputPorts>): NodeDefinition {
  const { role, inputs, outputs = {} } = spec;
  const passesParticle = role === 'operator' && inputs.particle?.type === 'particle';
  const totals = Object.entries(outputs).map(([name, port]) => [name, { ...port, kind: 'total' }]);
  return {
    ...spec,
    inputs: { ...inputs, ...(role !== 'helper' && { on: ON }), time: inputs.time ?? TIME },
    outputs: {
      ...(passesParticle && { particle: SAME_PARTICLE }),
      ...(role === 'operator' && inputs.voxel && { voxel: SAME_VOXEL }),
      ...(role === 'data' ? Object.fromEntries(totals) : outputs),
    },
  };
}
