// What the inspector shows for a row of the scene panel.
import { lazy, Suspense, type ReactNode } from 'react';

import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { findSet } from '../../../engine/graph/document/tree.ts';
import { DEFAULT_GROUP_COLOR, ROOT_GROUP } from '../../../engine/graph/document/types.ts';
import { nameFault, setOptional } from '../edits/names.ts';
import { parentPath, renameSet, setIdsIn } from '../edits/sets.ts';
import { renameRow, setGroupColor, setSetBypass } from '../scene/actions.ts';
import { groupTree, objectTree, setTree, type Tree } from '../scene/trees.ts';
import { registry } from '../store/declarations.ts';
import { currentGraph, edit, useDocument } from '../store/document.ts';
import { Checkbox } from '../ui/Checkbox.tsx';
import { ColorField } from '../ui/ColorField.tsx';
import { Property } from '../ui/Property.tsx';
import { TextField } from '../ui/TextField.tsx';
import { GroupDisplaySection } from '../viewport/GroupDisplaySection.tsx';
import { Heading } from './Heading.tsx';
import { InputList } from './InputList.tsx';

const MapThumbnail = lazy(async () => ({ default: (await import('./MapThumbnail.tsx')).MapThumbnail }));

function NameField({ tree, id }: { tree: Tree; id: string }): ReactNode {
  return (
    <TextField
      label="Name"
      value={id}
      fault={(name) => tree.nameFault(currentGraph(), id, name)}
      onChange={(name) => renameRow(tree, id, name)}
    />
  );
}

export function GroupInspector({ id }: { id: string }): ReactNode {
  const color = useDocument(({ graph }) => graph.groups.find((group) => group.id === id)?.color);
  if (id === ROOT_GROUP) {
    const help = 'Every group is inside this one, so a rule on it reaches every particle.';
    return (
      <>
        {' '}
        <Heading kind="Group" help={help}>
          <strong>{id}</strong>
        </Heading>
        <GroupDisplaySection groupId={id} />
      </>
    );
  }
  return (
    <>
      <Heading kind="Group">
        <NameField tree={groupTree} id={id} />
      </Heading>
      <div className="inspector-rows">
        <Property label="Colour" help="Of the particles that no rule has coloured.">
          <ColorField
            label="Colour"
            value={color ?? DEFAULT_GROUP_COLOR}
            onChange={(value) => setGroupColor(id, value)}
          />
        </Property>
      </div>
      <GroupDisplaySection groupId={id} />
    </>
  );
}

export function SetInspector({ path }: { path: string }): ReactNode {
  const set = useDocument(({ graph }) => findSet(graph, path));
  if (!set) return undefined;
  return (
    <>
      <Heading
        kind="DynamicSet"
        help="Each step runs the sets from the top down: a set's own rules, then the sets inside it."
        owns={(problem) => problem.set === path && problem.node === undefined}
      >
        <TextField
          label="Name"
          value={set.id}
          fault={(id) => nameFault(id, setIdsIn(currentGraph(), parentPath(path)))}
          onChange={(id) => setTree.choose(edit('Rename set', (graph) => renameSet(graph, path, id)))}
        />
      </Heading>
      <div className="inspector-rows">
        <Property label="Label" help="Shown in place of the name.">
          <TextField
            label="Label"
            value={set.label ?? ''}
            placeholder={set.id}
            onChange={(label) =>
              edit('Label set', (graph) => setOptional(findSet(graph, path)!, 'label', label))
            }
          />
        </Property>
        <Property label="Bypass" help="Turns off this set and the sets inside it.">
          <Checkbox
            label="Bypass"
            value={set.bypass === true}
            onChange={(bypass) => setSetBypass(path, bypass)}
          />
        </Property>
      </div>
    </>
  );
}

export function ObjectInspector({ id }: { id: string }): ReactNode {
  const object = useDocument(({ graph }) => graph.objects?.find((candidate) => candidate.id === id));
  if (!object) return undefined;
  const declaration = registry.objects.get(object.type);
  return (
    <>
      <Heading kind={wordsOf(object.type)} help={declaration?.help} owns={(problem) => problem.object === id}>
        <NameField tree={objectTree} id={id} />
      </Heading>
      {declaration && 'map' in declaration && (
        <Suspense>
          <MapThumbnail id={id} />
        </Suspense>
      )}
      <InputList
        inputs={declaration?.inputs}
        params={object.params}
        slotOf={(name) => ({ kind: 'object', id, name })}
      />
    </>
  );
}
