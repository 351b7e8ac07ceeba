// The shape of a graph file. The order of the keys here is the order in which they are saved.
import * as z from 'zod';

import { LIMITS } from '../../limits.ts';
import { groupDisplaySchema, hexColorSchema as color, viewSchema } from './look.ts';
import { DEFAULT_SETTINGS, FORMAT_VERSION, PARAMETER_TYPES, type DynamicSet, type Graph } from './types.ts';

const ID_PATTERN = /^[^./]{1,200}$/;
const ID_RULE = 'An id is 1 to 200 characters long, with no "." or "/".';

/** Why a text cannot be an id, if it cannot. */
export function idFault(text: string): string | undefined {
  return ID_PATTERN.test(text) && text !== '__proto__' ? undefined : ID_RULE;
}

const id = z
  .string()
  .regex(ID_PATTERN, ID_RULE)
  .refine((text) => text !== '__proto__', ID_RULE);
const endpoint = z.string().regex(/^[^.]+\.[^.]+$/, 'An end of a wire is written "node.port".');
const frame = z.int().min(-LIMITS.frame).max(LIMITS.frame);

const keyValue = z.union([z.boolean(), z.number(), z.string(), z.array(z.number())]);
const key = z.tuple([z.number(), keyValue, z.enum(['linear', 'step', 'smooth']).optional()]);
const plainValue = z.union([keyValue, z.array(z.string()), z.array(key)]);
const keyed = z.strictObject({ keys: z.array(key).min(1) });
const paramValue = z.union([plainValue, keyed, z.strictObject({ parameter: z.string() })]);

/**
 * Values are checked against their ports by `validateGraph`, not here: a node that this release lacks may
 * hold anything, and a bad value should mark one node and not refuse the file.
 */
const params = z.record(z.string(), z.any().meta({ $ref: '#/$defs/ParamValue' }));

const settings = z.strictObject({
  fps: z.number().positive().max(LIMITS.fps).default(DEFAULT_SETTINGS.fps),
  frames: z
    .tuple([frame, frame])
    .refine(([first, last]) => first <= last, 'The first frame must not come after the last.')
    .default(() => [...DEFAULT_SETTINGS.frames] as [number, number]),
  substeps: z.int().min(1).max(LIMITS.substeps).default(DEFAULT_SETTINGS.substeps),
  seed: z.int().default(DEFAULT_SETTINGS.seed),
});

const parameter = z.strictObject({
  type: z.enum(PARAMETER_TYPES),
  value: z.union([plainValue, keyed]),
  help: z.string().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
});

const group = z.strictObject({
  id,
  parent: z.string().optional(),
  color: color.optional(),
  display: groupDisplaySchema.optional(),
});

const sceneObject = z.looseObject({
  id,
  type: z.string(),
  parent: z.string().optional(),
  params: params.optional(),
});

const node = z.looseObject({
  id,
  type: z.string(),
  label: z.string().optional(),
  box: z.string().optional(),
  bypass: z.boolean().optional(),
  params: params.optional(),
});

export const NODE_KEYS = Object.keys(node.shape);
export const OBJECT_KEYS = Object.keys(sceneObject.shape);

const contents = {
  nodes: z.array(node).default(() => []),
  wires: z.array(z.tuple([endpoint, endpoint])).default(() => []),
  notes: z.array(z.strictObject({ id, text: z.string() })).optional(),
};

const dynamicSet: z.ZodType<DynamicSet> = z.strictObject({
  id,
  label: z.string().optional(),
  bypass: z.boolean().optional(),
  ...contents,
  get sets() {
    return z.array(dynamicSet).optional();
  },
});

const blackBox = z.strictObject({
  id,
  label: z.string().optional(),
  help: z.string().optional(),
  inputs: z.array(z.strictObject({ id, to: z.array(endpoint).min(1) })).default(() => []),
  outputs: z.array(z.strictObject({ id, from: endpoint })).default(() => []),
  ...contents,
});

const rectangle = z.tuple([z.number(), z.number(), z.number(), z.number()]);
const networkLayout = z.strictObject({
  nodes: z.record(z.string(), z.tuple([z.number(), z.number()])).optional(),
  notes: z.record(z.string(), rectangle).optional(),
  frames: z
    .array(z.strictObject({ id, label: z.string(), bounds: rectangle, color: color.optional() }))
    .optional(),
  shown: z.record(z.string(), z.array(z.string())).optional(),
});

export const graphSchema: z.ZodType<Graph> = z.strictObject({
  $schema: z.string().optional(),
  spindrift: z.literal(FORMAT_VERSION),
  title: z.string().optional(),
  description: z.string().optional(),
  settings: settings.prefault({}),
  parameters: z.record(id, parameter).default(() => ({})),
  display: groupDisplaySchema.optional(),
  groups: z
    .array(group)
    .max(LIMITS.groups)
    .default(() => []),
  objects: z.array(sceneObject).optional(),
  blackBoxes: z.array(blackBox).optional(),
  sets: z.array(dynamicSet).default(() => []),
  view: viewSchema.optional(),
  layout: z
    .strictObject({
      sets: z.record(z.string(), networkLayout).optional(),
      blackBoxes: z.record(z.string(), networkLayout).optional(),
    })
    .optional(),
});

/** The JSON Schema that text editors use to complete and check a graph file. */
export function graphJsonSchema(): object {
  const { $schema, $defs, ...body } = z.toJSONSchema(graphSchema, { io: 'input' });
  const { $schema: _, ...ParamValue } = z.toJSONSchema(paramValue);
  return { $schema, title: 'Spindrift graph', ...body, $defs: { ...$defs, ParamValue } };
}

/** The schema of the part of a graph at `path`, if the path leads through objects and lists only. */
export function schemaAt(path: readonly PropertyKey[], from: z.ZodType = graphSchema): z.ZodType | undefined {
  let schema: z.ZodType | undefined = from;
  for (const step of path) {
    const holder: z.ZodType | undefined = schema && unwrap(schema);
    if (holder instanceof z.ZodArray) schema = holder.element as z.ZodType;
    else if (holder instanceof z.ZodRecord) schema = holder.valueType as z.ZodType;
    else if (holder instanceof z.ZodObject && Object.hasOwn(holder.shape, step)) {
      schema = holder.shape[step as string];
    } else return undefined;
  }
  return schema && unwrap(schema);
}

/** The keys that an object of this schema may have, in saving order. */
export function keysOf(schema: z.ZodType | undefined): string[] {
  return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
}

function unwrap(schema: z.ZodType): z.ZodType {
  const wraps =
    schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
  return wraps ? unwrap(schema.unwrap() as z.ZodType) : schema;
}
