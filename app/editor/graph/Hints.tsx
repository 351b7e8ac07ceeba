// What the canvas says: to a newcomer, about a wire in hand, and to a screen reader.
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';

import { counted } from '../../../engine/count.ts';
import { allSets } from '../../../engine/graph/document/tree.ts';
import { runCommand } from '../commands/registry.ts';
import { useDocument } from '../store/document.ts';
import { selectedNodeIds, useSession } from '../store/session.ts';
import { Button } from '../ui/Button.tsx';
import { useScene } from './actions/open.ts';
import { selectedKeys } from './actions/selection.ts';
import type { Card } from './model/cards.ts';
import { itemsOf, type ItemKey, type Scene } from './model/scene.ts';
import { useCanvas, type WireDrag } from './state.ts';

export function EmptyHint(): ReactNode {
  const isEmpty = useScene().bounds.size === 0;
  const hasNodes = useDocument(({ graph }) => allSets(graph).some(({ set }) => set.nodes.length > 0));
  if (!isEmpty) return undefined;
  return (
    <div className="graph-empty empty-state">
      <h2>{hasNodes ? 'This set is empty' : 'This graph is empty'}</h2>
      <p>
        Press <kbd>Tab</kbd> or right-click to add a node. Start with <b>Position Born</b>, which makes
        particles.
        <br />
        Then add <b>PPass</b> and drag a wire from it to move, colour or save them.
      </p>
      <Button variant="primary" icon={Plus} onClick={() => runCommand('graph.add')}>
        Add the first node
      </Button>
    </div>
  );
}

function adviceFor({ refusal, lifted, over }: WireDrag): string | undefined {
  if (refusal || over) return refusal;
  return lifted
    ? 'Let go to remove the wire.'
    : 'Drop the wire on a port, or let go to add a node that fits.';
}

export function WireHint(): ReactNode {
  const text = useCanvas(({ wireDrag }) => wireDrag && adviceFor(wireDrag));
  const isRefused = useCanvas(({ wireDrag }) => wireDrag?.refusal !== undefined);
  return text ? (
    <p className="graph-hint" data-refused={isRefused || undefined}>
      {text}
    </p>
  ) : undefined;
}

function describeCard({ title, subtitle, bypass, summary, inputs }: Card): string {
  const lacking = inputs.filter((port) => port.lacking).map(({ label }) => `${label} needs a wire`);
  const facts = summary.flat().map(({ text }) => text);
  return [title, subtitle, bypass && 'bypassed', ...facts, ...lacking].filter(Boolean).join(', ');
}

function describeItem(scene: Scene, key: ItemKey): string {
  const { notes, frames } = itemsOf([key]);
  if (notes.length > 0) return `Note: ${scene.notes.find(({ id }) => id === notes[0])?.text}`;
  if (frames.length > 0) return `Frame: ${scene.frames.find(({ id }) => id === frames[0])?.label}`;
  return describeCard(scene.cards.get(key)!);
}

export function SelectionAnnouncer(): ReactNode {
  const scene = useScene();
  useSession(selectedNodeIds);
  useCanvas((state) => state.extras);
  const keys = selectedKeys();
  return (
    <p className="visually-hidden" aria-live="polite">
      {keys.length > 0 && `${counted(keys.length, 'item')} selected. ${describeItem(scene, keys.at(-1)!)}`}
    </p>
  );
}
