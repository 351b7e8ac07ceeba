// Random edits of the kinds that the scene panel, the inspector and the timeline make.
import { isKeyable } from '../../../../engine/graph/declare/ports.ts';
import { Declarations } from '../../../../engine/graph/declare/resolve.ts';
import { allSets } from '../../../../engine/graph/document/tree.ts';
import { PARAMETER_TYPES } from '../../../../engine/graph/document/types.ts';
import { parameterTypeFor } from '../../../../engine/graph/values.ts';
import { findTracks } from '../../timeline/tracks.ts';
import * as hierarchy from '../hierarchy.ts';
import { removeKeys, toggleKey, withKeysMoved } from '../keys.ts';
import { networkAt } from '../network.ts';
import * as parameters from '../parameters.ts';
import { setValue, writeSlot } from '../params.ts';
import * as sets from '../sets.ts';
import { setRangeEnd } from '../settings.ts';
import { arbitraryEdit } from './picking.ts';

const NAMES = ['spark', 'constructor', 'toString', '<b>"é"</b>', '7', 'a.b', '', 'All', '__proto__'];
const FRAMES = [1, 2, 11, 40];
const ids = (members = []) => members.map(({ id }) => id);
const paths = (graph) => allSets(graph).map(({ path }) => path);
const position = (keys, pick) => ({ parent: pick([undefined, ...keys]), before: pick([undefined, ...keys]) });

/** An input of a node in a set, or of one inside a black box. */
function anInput(graph, registry, pick, fits) {
  const set = pick(paths(graph));
  const instances = ids(networkAt(graph, { set, instances: [] }).nodes.filter(({ box }) => box));
  const network = { set, instances: pick([[], ...instances.map((id) => [id])]) };
  const node = pick(networkAt(graph, network).nodes);
  const inputs = Object.entries(new Declarations(graph, registry).of(node).inputs);
  const [name, port] = pick(inputs.filter(([, candidate]) => fits(candidate)));
  return [{ kind: 'node', network, id: node.id, name }, port];
}

function editsOf(graph, registry, pick) {
  const input = (fits = parameterTypeFor) => anInput(graph, registry, pick, fits);
  const track = () => pick(findTracks(graph, new Declarations(graph, registry)));
  const group = () => pick(ids(graph.groups));
  const object = () => pick(ids(graph.objects));
  const parameter = () => pick(Object.keys(graph.parameters));
  return {
    addGroup: () => hierarchy.addGroup(graph, pick([undefined, ...ids(graph.groups)])),
    renameGroup: () => hierarchy.renameGroup(graph, registry, group(), pick(NAMES)),
    moveGroup: () => hierarchy.moveMember(graph.groups, group(), position(ids(graph.groups), pick)),
    removeGroup: () => hierarchy.removeMember(graph.groups, group()),
    hideGroup: () => hierarchy.setGroupVisible(graph, group(), pick([true, false])),
    addObject: () => hierarchy.addObject(graph, pick([...registry.objects.keys()])),
    renameObject: () => hierarchy.renameObject(graph, registry, object(), pick(NAMES)),
    moveObject: () => hierarchy.moveMember(graph.objects, object(), position(ids(graph.objects), pick)),
    removeObject: () => hierarchy.removeObject(graph, object()),
    addSet: () => sets.addSet(graph, pick([undefined, ...paths(graph)])),
    renameSet: () => sets.renameSet(graph, pick(paths(graph)), pick(NAMES)),
    moveSet: () => sets.moveSet(graph, pick(paths(graph)), position(paths(graph), pick)),
    removeSet: () => sets.removeSet(graph, pick(paths(graph))),
    range: () => setRangeEnd(graph, pick([0, 1]), pick([-5, 50, 500])),
    addParameter: () => parameters.addParameter(graph, pick(PARAMETER_TYPES)),
    renameParameter: () => parameters.renameParameter(graph, registry, parameter(), pick(NAMES)),
    removeParameter: () => parameters.removeParameter(graph, registry, parameter()),
    expose: () => parameters.exposeAsParameter(graph, ...input()),
    unlink: () => parameters.unlinkParameter(graph, input()[0]),
    reset: () => writeSlot(graph, input()[0], undefined),
    set: () =>
      setValue(graph, ...input(({ type }) => type === 'scalar'), pick([0, -1.5, 1e21]), pick(FRAMES)),
    key: () => toggleKey(graph, ...input(isKeyable), pick(FRAMES)),
    moveKeys() {
      const { slot, keys } = track();
      writeSlot(graph, slot, { keys: withKeysMoved(keys, [pick(keys)[0]], pick([-1, 10])) });
    },
    removeKeys() {
      const { slot, port } = track();
      removeKeys(graph, slot, port, FRAMES, 5);
    },
  };
}

export function arbitrarySceneEdit(registry) {
  return arbitraryEdit(Object.keys(editsOf()), (label, graph, pick) =>
    editsOf(graph, registry, pick)[label](),
  );
}
