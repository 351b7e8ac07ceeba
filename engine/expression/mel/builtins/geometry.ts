// The `geom` call, made from the items that it can read.
import { Rotation } from '../../../kernel/library/rotation.ts';
import type { Value } from '../../../kernel/value.ts';
import type { Argument } from '../calls.ts';
import { datumOf } from '../datum.ts';
import { attribute, isBelow, onlyIf, withObject, type ListedObject } from '../ports/object-list.ts';
import { withParticle } from '../ports/particles.ts';
import { assign, inCells, read } from '../variables.ts';
import { callable, constant, ours, section, type Form } from './entry.ts';
import { MESH_DATA } from './mesh-data.ts';
import { OBJECT_DATA, type Item } from './object-data.ts';

const ITEMS = [...OBJECT_DATA, ...MESH_DATA];

const ON_THE_PAGE =
  /^(geom_(nfaces|map_used|vel|palign)|geomt_ntverts|face_(center|vpos|vid|norm|vcol)|tface_uvw|vert_(pos|norm)|edge_(fid|selected|visible|open|pos|norm|vcol))$/;

const CHECKS: Record<string, (object: ListedObject, index: Value) => Value> = {
  face: (object, index) => isBelow(index, object.count('face')),
  vertex: (object, index) => isBelow(index, object.count('vertex')),
  edge: (object, index) => isBelow(index, object.count('edge')),
  tvertex: (object, index) => isBelow(index, object.count('textureVertex')),
  corner: (_, index) => isBelow(index, index.like(3)),
  channel: (object, index) => object.hasChannel(index),
};

function hasAll(object: ListedObject, args: Record<string, Argument>): Value {
  return Object.entries(CHECKS)
    .filter(([name]) => args[name])
    .reduce((all, [name, check]) => all.and(check(object, args[name].id)), object.id.kernel.bool(true));
}

/** A form whose result is one number can also be called without the variable, and then gives the number, or 0. */
function formsOf([spellings, , forms]: Item): [string, Form['lower']][] {
  const head = `object_id, ${spellings.split(' ')[0]}`;
  return Object.entries(forms).flatMap(([parameters, readItem]) => {
    const lower =
      (hasResult: boolean): Form['lower'] =>
      (args, { session, port, args: given }) => {
        const number = inCells([session.kernel.float(0)]);
        const succeeded = withObject(session, port, args.object_id.id, (object) =>
          onlyIf(hasAll(object, args), () => {
            const datum = datumOf(readItem(object, args));
            if (hasResult) given[given.length - 1].set(datum);
            else assign(number, datum);
          }),
        );
        return hasResult ? succeeded : read(number);
      };
    const signature = `${head}, ${parameters}`;
    const without = signature.replace(/, out \w+$/, '');
    const own: [string, Form['lower']] = [signature, lower(parameters.includes('out '))];
    return without === signature ? [own] : [own, [without, lower(false)]];
  });
}

const TURN = attribute('f32', 4, ({ turn }) => turn);

const align: Form['lower'] = ({ object_id, pid }, { session, port }) => {
  const ports = session.ports.in.filter(({ kind }) => kind === 'group' || kind === 'particle');
  if (ports.length === 0) pid.fail('The node has no particles to align. Give it a group input.');
  return withObject(session, port, object_id.id, (object) =>
    withParticle(session, ports, pid.id, 'changes', (particle) =>
      particle.set('alignment', Rotation.from(object.read(TURN))),
    ),
  );
};

const FORMS = [...ITEMS.flatMap(formsOf), ['object_id, geom_palign, pid', align] as const];

export const GEOMETRY = callable(
  'geom',
  'Reads of an object what the constant says, in the world. With a variable for the result it gives 1, or 0 if there is no such object, face, vertex, edge or channel.',
  Object.fromEntries(FORMS),
);

const ALIGN: Item = [
  'geom_palign',
  "Gives a particle of any of the node's inputs the object's alignment.",
  {},
];

export const GEOMETRY_CONSTANTS = section(
  'Object data',
  [...ITEMS, ALIGN].map(([spellings, help], index) => {
    const [name, ...aliases] = spellings.split(' ');
    const usage = FORMS.map(([signature]) => signature).filter(
      (signature) => signature.split(', ')[1] === name,
    );
    const draft = {
      ...constant(name, index, help),
      aliases,
      usage: usage.map((signature) => `objects_in_geom(${signature})`),
    };
    return ON_THE_PAGE.test(name) ? draft : ours(draft);
  }),
);
