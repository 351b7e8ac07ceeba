// The open graph and its history.
import { freeze, produce } from 'immer';
import { create } from 'zustand';

import { emptyGraph, type Graph } from '../../../engine/graph/document/types.ts';

const MOST_STEPS = 1000;

/**
 * A step holds the whole graph on its other side, which shares all that did not change. Immer's patches
 * would refuse a set or parameter named "constructor", and undoing with them copies untouched nodes, which
 * the canvas would then draw again.
 */
export interface Step {
  label: string;
  graph: Graph;
}

export interface DocumentState {
  /** Frozen. A part keeps its identity until it is edited. */
  graph: Graph;
  past: readonly Step[];
  future: readonly Step[];
  /** Goes up when another document is opened. */
  generation: number;
}

export const useDocument = create<DocumentState>(() => ({
  graph: freeze(emptyGraph(), true),
  past: [],
  future: [],
  generation: 0,
}));

/** The document as it was when the open gesture began. */
let beforeGesture: DocumentState | undefined;

export function currentGraph(): Graph {
  return useDocument.getState().graph;
}

/**
 * Changes the graph through a draft, as one undo step, and gives what the recipe gives, which must not be a
 * part of the draft. A recipe that throws or changes nothing leaves no step.
 */
export function edit<Result>(label: string, recipe: (graph: Graph) => Result): Result {
  let result!: Result;
  const graph = produce(currentGraph(), (draft) => {
    result = recipe(draft);
  });
  if (graph !== currentGraph()) replaceGraph(label, graph);
  return result;
}

/** Puts a whole graph in place of this one, as one undo step. */
export function replaceGraph(label: string, graph: Graph): void {
  const before = beforeGesture ?? useDocument.getState();
  const past = [...before.past.slice(1 - MOST_STEPS), { label, graph: before.graph }];
  useDocument.setState({ graph: freeze(graph, true), past, future: [] });
}

/** Makes all edits from here to `endGesture` one undo step, under the last one's label. */
export function beginGesture(): void {
  beforeGesture = useDocument.getState();
}

export function endGesture(): void {
  beforeGesture = undefined;
}

/** Ends a gesture as if it had never begun. */
export function cancelGesture(): void {
  const before = beforeGesture;
  endGesture();
  if (before) useDocument.setState(before);
}

export function undo(): void {
  const { graph, past, future } = useDocument.getState();
  const step = past.at(-1);
  if (!step || beforeGesture) return;
  useDocument.setState({
    graph: step.graph,
    past: past.slice(0, -1),
    future: [...future, { ...step, graph }],
  });
}

export function redo(): void {
  const { graph, past, future } = useDocument.getState();
  const step = future.at(-1);
  if (!step || beforeGesture) return;
  useDocument.setState({
    graph: step.graph,
    past: [...past, { ...step, graph }],
    future: future.slice(0, -1),
  });
}

/** Puts another document in place of this one, with no history. */
export function loadGraph(graph: Graph): void {
  endGesture();
  const generation = useDocument.getState().generation + 1;
  useDocument.setState({ graph: freeze(graph, true), past: [], future: [], generation });
}
