// What the canvas is in the middle of. None of it is saved or undone.
import { create } from 'zustand';

import type { WireType } from '../../../engine/graph/declare/ports.ts';
import type { Point, Rectangle, Wire } from '../../../engine/graph/document/types.ts';
import { readPreference } from '../store/preferences.ts';
import { useSession } from '../store/session.ts';
import type { CardPort } from './model/cards.ts';
import type { Side } from './model/geometry.ts';
import type { ItemKey } from './model/scene.ts';

export interface Choice {
  label: string;
  /** A few words at the end of its line. */
  detail?: string;
  help?: string;
  heading?: string;
  color?: string;
  keywords?: readonly string[];
  checked?: boolean;
  /** Listed only when it matches what was typed. */
  obscure?: boolean;
  run: () => void;
}

/** A list to search and choose from. */
export interface Search {
  /** Its name, and the prompt in its field. */
  title: string;
  /** What it says when it has no choices at all. */
  empty: string;
  /** Asked again after a choice with a tick, which leaves the list open. */
  choices: () => Choice[];
  /** On the sheet. */
  at: Point;
}

/** A wire with one end in the artist's hand. */
export interface WireDrag {
  /** The end that stays, and the side of its node that it is on. */
  end: string;
  side: Side;
  type?: WireType;
  /** The wire that was pulled out of its input, if it is not a new one. */
  lifted?: Wire;
  /** The node under the pointer, with those of its hidden ports that fit. */
  over?: { node: string; more: CardPort[] };
  /** The port that the wire would go to, and where that is on the sheet if it is on show. */
  target?: { end: string; at?: Point };
  refusal?: string;
}

export interface CanvasState {
  /** The selected notes, frames and lists of exposed ports. The session holds the selected nodes. */
  extras: readonly ItemKey[];
  /** The selected wires, by the inputs that they feed. */
  wires: readonly string[];
  /** The item, or the exposed port, whose name or text is being typed. */
  renaming?: string;
  search?: Search;
  /** Items on the move. The document hears of it when they are dropped. */
  moving?: ReadonlyMap<ItemKey, Rectangle>;
  /** The wire that a dragged node would go into. */
  dropWire?: string;
  wireDrag?: WireDrag;
  /** The wire whose values are on show, and where on the sheet. */
  probed?: { wire: string; at: Point };
  /** An item that the view has yet to go to. */
  revealed?: { key: ItemKey };
  minimap: boolean;
}

export const useCanvas = create<CanvasState>(() => ({
  extras: [],
  wires: [],
  minimap: readPreference<boolean>('minimap') ?? false,
}));

useSession.subscribe(({ network, revealed }, before) => {
  if (network !== before.network)
    useCanvas.setState({ extras: [], wires: [], renaming: undefined, search: undefined, probed: undefined });
  if (revealed && revealed !== before.revealed)
    useCanvas.setState({ extras: [], wires: [], revealed: { key: revealed.node } });
});

/** What only a mounted canvas can do. */
export interface CanvasView {
  toSheet(screen: Point): Point;
  toScreen(point: Point): Point;
  /** The part of the sheet that is on show. */
  visible(): Rectangle;
  /** Where on the sheet the pointer is, if it is over the canvas. */
  pointer(): Point | undefined;
  fit(bounds: Rectangle): void;
  /** Moves the view only if it must. */
  show(bounds: Rectangle): void;
  zoomBy(factor: number): void;
  focus(): void;
}

let mounted: CanvasView | undefined;

export function canvasView(): CanvasView | undefined {
  return mounted;
}

export function connectView(view: CanvasView | undefined): void {
  mounted = view;
}
