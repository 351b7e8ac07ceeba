// A scene as React Flow's nodes and edges. Each keeps its identity until it changes, and so is not drawn again.
import { Position, type Edge, type Node, type NodeHandle } from '@xyflow/react';

import type { WireType } from '../../../../engine/graph/declare/ports.ts';
import type { Note, Rectangle } from '../../../../engine/graph/document/types.ts';
import type { Frame } from '../edits/layout.ts';
import { nodeOf, portOf } from '../edits/sheet.ts';
import { describeWire, type Card } from '../model/cards.ts';
import { PORT_SIZE, portOffset, type Side } from '../model/geometry.ts';
import { floorOf, frameKey, noteKey, type ItemKey, type Scene } from '../model/scene.ts';

export type CardNode = Node<{ card: Card }, 'card'>;
export type NoteNode = Node<{ note: Note }, 'note'>;
export type FrameNode = Node<{ frame: Frame }, 'frame'>;
export type FlowNode = CardNode | NoteNode | FrameNode;
export type WireEdge = Edge<{ to: string; type?: WireType; floor?: number }, 'wire'>;

/** React Flow puts ids into CSS selectors as they are, where a quote in a user's id would throw. */
export function toFlowId(name: string): string {
  return name.replace(/[^\w.-]/g, (character) => `%${character.charCodeAt(0)};`);
}

export function fromFlowId(id: string): string {
  return id.replace(/%(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

function handlesOf(card: Card, side: Side): NodeHandle[] {
  return card[side].map(({ name }, index) => {
    const [x, y] = portOffset(card, side, index);
    return {
      id: toFlowId(name),
      type: side === 'inputs' ? 'target' : 'source',
      position: side === 'inputs' ? Position.Left : Position.Right,
      x: x - PORT_SIZE / 2,
      y: y - PORT_SIZE / 2,
      width: PORT_SIZE,
      height: PORT_SIZE,
    };
  });
}

/** Remembers each value of one pass, and gives it again in the next if what it was made from is the same. */
class Memory<Value> {
  private before = new Map<string, { inputs: unknown[]; value: Value }>();
  private now = new Map<string, { inputs: unknown[]; value: Value }>();

  beginPass(): void {
    [this.before, this.now] = [this.now, new Map()];
  }

  recall(key: string, inputs: unknown[], make: () => Value): Value {
    const known = this.before.get(key);
    const entry = known?.inputs.every((input, index) => input === inputs[index])
      ? known
      : { inputs, value: make() };
    this.now.set(key, entry);
    return entry.value;
  }
}

const nodeMemory = new Memory<FlowNode>();
const edgeMemory = new Memory<WireEdge>();

export function flowNodes(
  scene: Scene,
  selected: ReadonlySet<ItemKey>,
  moving: ReadonlyMap<ItemKey, Rectangle> | undefined,
): FlowNode[] {
  nodeMemory.beginPass();
  const item = (key: ItemKey, source: object, details: () => Partial<FlowNode>): FlowNode => {
    const [x, y, width, height] = moving?.get(key) ?? scene.bounds.get(key)!;
    const isSelected = selected.has(key);
    const make = (): FlowNode => {
      const place = { position: { x, y }, width, height, measured: { width, height } };
      return {
        id: toFlowId(key),
        ...place,
        selected: isSelected,
        ariaRole: 'group',
        ...details(),
      } as FlowNode;
    };
    return nodeMemory.recall(key, [source, x, y, width, height, isSelected], make);
  };
  return [
    ...scene.frames.map((frame) =>
      item(frameKey(frame.id), frame, () => ({
        type: 'frame',
        data: { frame },
        zIndex: -1,
        style: { pointerEvents: 'none' },
        ariaLabel: `Frame: ${frame.label}`,
      })),
    ),
    ...scene.notes.map((note) =>
      item(noteKey(note.id), note, () => ({ type: 'note', data: { note }, ariaLabel: 'Note' })),
    ),
    ...[...scene.cards.values()].map((card) =>
      item(card.id, card, () => ({
        type: 'card',
        data: { card },
        handles: [...handlesOf(card, 'inputs'), ...handlesOf(card, 'outputs')],
        ariaLabel: card.subtitle ? `${card.title}, ${card.subtitle}` : card.title,
      })),
    ),
  ];
}

export function flowEdges(
  scene: Scene,
  selected: readonly string[],
  moving: ReadonlyMap<ItemKey, Rectangle> | undefined,
): WireEdge[] {
  edgeMemory.beginPass();
  return [...scene.wires.values()].map(({ wire, type }) => {
    const [from, to] = wire;
    const isSelected = selected.includes(to);
    const ariaLabel = `Wire from ${describeWire(scene.cards, wire)}`;
    const floor = floorOf(scene, wire, moving);
    return edgeMemory.recall(to, [from, type, isSelected, ariaLabel, floor], () => ({
      id: toFlowId(to),
      type: 'wire',
      source: toFlowId(nodeOf(from)),
      sourceHandle: toFlowId(portOf(from)),
      target: toFlowId(nodeOf(to)),
      targetHandle: toFlowId(portOf(to)),
      selected: isSelected,
      data: { to, type, floor },
      ariaLabel,
    }));
  });
}
