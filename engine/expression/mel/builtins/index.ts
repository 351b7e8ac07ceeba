// The table of ME-L's built-ins. The compiler, the editor and the reference all read this.
import type { PortKind, Side } from '../ports/list.ts';
import type { Entry } from './entry.ts';
import { FIELD_INPUT } from './field-input.ts';
import { FIELD_CONSTANTS, FIELD_OUTPUT } from './field-output.ts';
import { CHECKS, DECLARATIONS, ELEMENT } from './globals.ts';
import { ANGLES, NUMBERS } from './math.ts';
import { OBJECT_CONSTANTS, OBJECTS_INPUT } from './objects.ts';
import { GROUP_INPUT, PARTICLE_INPUT } from './particles.ts';
import { PRINTING } from './printing.ts';
import { RANDOM } from './random.ts';
import { TRANSFORM_CONSTANTS } from './transform.ts';
import { rampInput, REDUCTION_CONSTANTS, valueInput, valueOutput } from './values.ts';
import { VECTOR_OPERATIONS } from './vector-operations.ts';
import { VECTORS } from './vectors.ts';

export const GLOBALS: readonly Entry[] = [
  ...DECLARATIONS,
  ...ELEMENT,
  ...REDUCTION_CONSTANTS,
  ...FIELD_CONSTANTS,
  ...OBJECT_CONSTANTS,
  ...TRANSFORM_CONSTANTS,
  ...RANDOM,
  ...VECTORS,
  ...NUMBERS,
  ...ANGLES,
  ...VECTOR_OPERATIONS,
  ...CHECKS,
  ...PRINTING,
];

export const PORT_ENTRIES: Record<Side, Partial<Record<PortKind, readonly Entry[]>>> = {
  in: {
    scalar: valueInput(''),
    vector: valueInput('[3]'),
    color: valueInput('[3]'),
    curve: rampInput('sample', "The curve's value at a place along it."),
    gradient: rampInput('sampleVector', "The gradient's colour at a place along it."),
    group: GROUP_INPUT,
    particle: PARTICLE_INPUT,
    field: FIELD_INPUT,
    objects: OBJECTS_INPUT,
  },
  out: {
    scalar: valueOutput(''),
    vector: valueOutput('[3]'),
    color: valueOutput('[3]'),
    field: FIELD_OUTPUT,
  },
};
