// The time, where the element is, and the calls that declare ports.
import type { Vector } from '../../../kernel/library/vector.ts';
import type { Value } from '../../../kernel/value.ts';
import type { Component } from '../ports/components.ts';
import type { Whereabouts } from '../ports/elements.ts';
import { readerOf } from '../ports/field-input.ts';
import { PORT_KINDS } from '../ports/list.ts';
import type { Session } from '../session.ts';
import { callable, constant, ours, section, variable, type Draft, type Form, type Site } from './entry.ts';

export function placeOf(session: Session, space: keyof Whereabouts): Vector {
  const needed =
    space === 'inBounds' ? 'a field, a group or objects' : 'a field, a group, a particle or objects';
  return (
    session.elements.places?.[space]?.() ??
    session.fail(`This needs a place to run at. Make the first input ${needed}.`)
  );
}

function inVoxels(session: Session): Vector {
  const { voxels } = session.elements;
  if (voxels) return voxels.own.voxel.index;
  const port = session.firstInput('field') ?? session.ports.out.find(({ kind }) => kind === 'field');
  if (!port) return session.fail('The node has no field, so there are no voxels to measure in.');
  return readerOf(session, port).indexFromWorld(placeOf(session, 'world'));
}

function ofComponent(name: string, help: string, take: (component: Component) => Value | Vector): Draft {
  return variable(name, help, (session) =>
    take(
      session.elements.component ??
        session.fail('This has a value only where the first input is a list of objects.'),
    ),
  );
}

export const ELEMENT = section('Time and place', [
  variable('t', "The node's time, in seconds.", ({ host }) => host.time),
  variable('dt', 'The length of a step, in seconds.', ({ host }) => host.dt),
  ours(variable('frame', "The node's time, in frames.", ({ host }) => host.frame)),
  variable('wp[3]', 'Where the element is in the world.', (session) => placeOf(session, 'world')),
  variable(
    'op[3]',
    "Where it is in its field's or its object's own space. For a particle, the same as wp.",
    (session) => placeOf(session, 'object'),
  ),
  variable('vp[3]', "Where it is in the voxels of the node's first field.", inVoxels),
  variable(
    'bp[3]',
    "Where it is in the bounds of the active voxels, the group or the object's mesh, from 0 to 1.",
    (session) => placeOf(session, 'inBounds'),
  ),
  variable('cbp[3]', 'The same, from -1 to 1.', (session) =>
    placeOf(session, 'inBounds').map((part) => part.multiply(2).subtract(1)),
  ),
  ofComponent('oid_', "The object's place in its list, from 0.", ({ object }) => object),
  ofComponent('fid_', 'The face. For a vertex or an edge, the first face that has it.', ({ face }) => face),
  ofComponent(
    'fbc_[3]',
    "The barycentric coordinates in that face: its corners' weights.",
    ({ weights }) => weights,
  ),
  ofComponent('vid_', 'The vertex, or -1.', ({ vertex }) => vertex),
  ours(ofComponent('eid_', 'The edge, or -1.', ({ edge }) => edge)),
  ours(ofComponent('epos_', 'How far along that edge it is, from 0 to 1.', ({ along }) => along)),
]);

/** A declaration is read before the script is lowered, so one that is met here is in the wrong place. */
function misplaced(_: unknown, { session }: Site): never {
  return session.fail('A port is declared in a statement of its own, outside any braces.');
}

const assert: Form['lower'] = ({ condition, message, id }, { session }) => {
  const words = [message?.variable.text, id?.variable.text && `(${id.variable.text})`].filter(Boolean);
  session.stopIf(condition.truth.not(), ['The assertion failed.', ...words].join(' '));
};

export const CHECKS = section('Checks', [
  callable('assert', 'Stops the run, with an error on the node, unless the condition holds.', {
    condition: assert,
    "condition, 'message'": assert,
    "condition, 'message', 'id'": assert,
  }),
]);

export const DECLARATIONS = section('Ports', [
  callable('input_desc', 'Gives the node an input. The first input says what the script runs for.', {
    "'name', port_kind": misplaced,
    "'name', port_scalar, value": misplaced,
    "'name', port_kind, x, y, z": misplaced,
  }),
  callable('output_desc', 'Gives the node an output.', { "'name', port_kind": misplaced }),
  ...PORT_KINDS.in.map((kind, index) => {
    const sides = (PORT_KINDS.out as readonly string[]).includes(kind) ? 'input or output' : 'input';
    const draft = constant(`port_${kind}`, index, `An ${sides} of the kind "${kind}".`);
    return kind === 'group' ? draft : ours(draft);
  }),
]);
