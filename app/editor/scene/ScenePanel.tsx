import './ScenePanel.css';

import { Eye, EyeOff, Layers, Plus, Power, PowerOff, Settings2, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';

import { formatCount } from '../../../engine/count.ts';
import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { findSet, isWithin } from '../../../engine/graph/document/tree.ts';
import { DEFAULT_GROUP_COLOR } from '../../../engine/graph/document/types.ts';
import { runCommand } from '../commands/registry.ts';
import { setGroupVisible } from '../edits/hierarchy.ts';
import { readSlot, writeSlot, type Slot } from '../edits/params.ts';
import { objectNamed } from '../edits/structure.ts';
import { useProblems } from '../problems/problems.ts';
import { registry } from '../store/declarations.ts';
import { edit, useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { useSession } from '../store/session.ts';
import { CommandButton, IconButton } from '../ui/Button.tsx';
import { ColorField } from '../ui/ColorField.tsx';
import { commandEntries, DropdownMenu } from '../ui/Menu.tsx';
import { Section } from '../ui/Property.tsx';
import { setGroupColor, setSetBypass } from './actions.ts';
import { addObjectCommands } from './commands.ts';
import { objectIcon } from './icons.ts';
import { groupTree, objectTree, setTree, type Row } from './trees.ts';
import { TreeView } from './TreeView.tsx';

interface RowProps {
  row: Row;
}

function EyeButton({
  row,
  isHidden,
  onClick,
}: RowProps & { isHidden: boolean; onClick: () => void }): ReactNode {
  const label = `${isHidden ? 'Show' : 'Hide'} ${row.name}`;
  return <IconButton icon={isHidden ? EyeOff : Eye} label={label} tabIndex={-1} onClick={onClick} />;
}

function GroupLead({ row }: RowProps): ReactNode {
  const color = useDocument(
    ({ graph }) => graph.groups.find(({ id }) => id === row.key)?.color ?? DEFAULT_GROUP_COLOR,
  );
  if (row.isFixed) return <Sparkles />;
  const label = `Colour of ${row.name}`;
  return (
    <ColorField label={label} value={color} onChange={(value) => setGroupColor(row.key, value)}>
      <button
        type="button"
        className="tree-swatch"
        aria-label={label}
        tabIndex={-1}
        style={{ background: color }}
      />
    </ColorField>
  );
}

function GroupCount({ row }: RowProps): ReactNode {
  const count = useEngine(({ summary }) =>
    summary?.groups.reduce((sum, group) => sum + (row.isFixed || group.id === row.key ? group.count : 0), 0),
  );
  return <span className="tree-detail">{count !== undefined && formatCount(count)}</span>;
}

function GroupTail({ row }: RowProps): ReactNode {
  const isHidden = row.isDimmed === true;
  return (
    <>
      <GroupCount row={row} />
      {row.isFixed ? (
        <span className="icon-button" />
      ) : (
        <EyeButton
          row={row}
          isHidden={isHidden}
          onClick={() => edit('Show or hide group', (graph) => setGroupVisible(graph, row.key, isHidden))}
        />
      )}
    </>
  );
}

function SetLead({ row }: RowProps): ReactNode {
  const hasError = useEngine(({ status }) =>
    status?.problems.some(({ set, severity }) => severity === 'error' && set && isWithin(set, row.key)),
  );
  return <Layers className={hasError ? 'tree-error' : undefined} />;
}

function SetTail({ row }: RowProps): ReactNode {
  const isBypassed = useDocument(({ graph }) => findSet(graph, row.key)?.bypass === true);
  return (
    <IconButton
      icon={isBypassed ? PowerOff : Power}
      label={`${isBypassed ? 'Enable' : 'Bypass'} ${row.name}`}
      tabIndex={-1}
      onClick={() => setSetBypass(row.key, !isBypassed)}
    />
  );
}

function useObjectType({ key }: Row): string {
  return useDocument(({ graph }) => objectNamed(graph, key)?.type ?? '');
}

function ObjectLead({ row }: RowProps): ReactNode {
  const hasError = useProblems(({ all }) => all.some(({ object }) => object === row.key));
  const Icon = objectIcon(useObjectType(row));
  return <Icon className={hasError ? 'tree-error' : undefined} />;
}

function ObjectTail({ row }: RowProps): ReactNode {
  const type = useObjectType(row);
  const slot: Slot = { kind: 'object', id: row.key, name: 'visible' };
  const given = useDocument(({ graph }) => readSlot(graph, slot));
  // Keys and parameters are for the inspector to change.
  const isSwitch = registry.objects.get(type)?.inputs.visible && typeof given !== 'object';
  const isHidden = given === false;
  const toggle = (): void =>
    edit('Show or hide object', (graph) => writeSlot(graph, slot, isHidden ? undefined : false));
  return (
    <>
      <span className="tree-detail tree-type truncate">{wordsOf(type)}</span>
      {isSwitch ? (
        <EyeButton row={row} isHidden={isHidden} onClick={toggle} />
      ) : (
        <span className="icon-button" />
      )}
    </>
  );
}

export function ScenePanel(): ReactNode {
  const openSet = useSession((state) => state.network?.set);
  const isOnGraph = useSession((state) => state.selection.kind === 'none');
  const addObject = (
    <DropdownMenu entries={() => commandEntries(addObjectCommands)}>
      <IconButton icon={Plus} label="Add object" />
    </DropdownMenu>
  );
  return (
    <div className="scene">
      <button
        type="button"
        className="scene-settings"
        aria-current={isOnGraph}
        onClick={() => runCommand('scene.settings')}
      >
        <Settings2 /> Settings and parameters
      </button>
      <Section title="Groups" actions={<CommandButton command="scene.addGroup" icon={Plus} />}>
        <TreeView tree={groupTree} label="Groups" Lead={GroupLead} Tail={GroupTail} />
      </Section>
      <Section title="DynamicSets" actions={<CommandButton command="scene.addSet" icon={Plus} />}>
        <TreeView
          tree={setTree}
          label="DynamicSets"
          empty="Add a set to hold your rules. Sets run from the top down."
          current={openSet}
          Lead={SetLead}
          Tail={SetTail}
        />
      </Section>
      <Section title="Objects" actions={addObject}>
        <TreeView
          tree={objectTree}
          label="Objects"
          empty="No objects yet."
          Lead={ObjectLead}
          Tail={ObjectTail}
        />
      </Section>
    </div>
  );
}
