import { ChevronDown, ChevronRight, Layers, Package, Plus } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';

import { allSets } from '../../../engine/graph/document/tree.ts';
import { runCommand } from '../commands/registry.ts';
import { useDocument } from '../store/document.ts';
import { openNetwork, selectedNodeIds, useSession } from '../store/session.ts';
import { Button, CommandButton, IconButton } from '../ui/Button.tsx';
import { DropdownMenu, type MenuEntry } from '../ui/Menu.tsx';
import { Tooltip } from '../ui/Tooltip.tsx';
import { leaveTo } from './actions/boxes.ts';
import { useScene } from './actions/open.ts';
import { namesAlong } from './model/places.ts';
import { useCanvas } from './state.ts';

function Breadcrumbs(): ReactNode {
  const graph = useDocument((state) => state.graph);
  const address = useSession((state) => state.network);
  if (!address) return <span className="spacer" />;

  const { instances } = address;
  const sets = (): MenuEntry[] =>
    allSets(graph).map(({ set: { id, label }, path, depth }) => ({
      label: '\u2003'.repeat(depth) + (label ?? id),
      checked: path === address.set,
      run: () => openNetwork({ set: path, instances: [] }),
    }));

  return (
    <nav className="breadcrumbs spacer" aria-label="Breadcrumbs">
      <DropdownMenu entries={sets}>
        <IconButton icon={ChevronDown} label="Go to another set" />
      </DropdownMenu>
      {namesAlong(graph, address.set, instances).map((name, depth) => {
        const Icon = depth === 0 ? Layers : Package;
        const text = <span className="truncate">{name}</span>;
        return depth < instances.length ? (
          <Fragment key={depth}>
            <Button variant="quiet" icon={Icon} onClick={() => leaveTo(depth)}>
              {text}
            </Button>
            <ChevronRight />
          </Fragment>
        ) : (
          <span key={depth} className="button" aria-current="location">
            <Icon />
            {text}
          </span>
        );
      })}
    </nav>
  );
}

export function Toolbar(): ReactNode {
  const hasMinimap = useCanvas((state) => state.minimap);
  const hasNodes = useSession((state) => selectedNodeIds(state).length > 0);
  const isEmpty = useScene().bounds.size === 0;
  return (
    <div className="toolbar">
      <Breadcrumbs />
      <Tooltip content="Search for a node to add" keys="Tab">
        <Button icon={Plus} onClick={() => runCommand('graph.add')}>
          Add node
        </Button>
      </Tooltip>
      <CommandButton command="graph.note" />
      <CommandButton command="graph.frame" />
      <CommandButton command="graph.collapse" disabled={!hasNodes} />
      <span className="toolbar-divider" />
      <CommandButton command="graph.find" />
      <CommandButton command="graph.arrange" disabled={isEmpty} />
      <CommandButton command="graph.fit" disabled={isEmpty} />
      <CommandButton command="graph.minimap" pressed={hasMinimap} />
    </div>
  );
}
