// The open document as a file: where it came from, and whether it has changed since.
import { create } from 'zustand';

import type { Graph } from '../../../engine/graph/document/types.ts';
import { GRAPH_EXTENSION } from '../../project.ts';
import { currentGraph, useDocument } from '../store/document.ts';
import type { Location } from './location.ts';

/** Input files that came in a pack or were dropped on the page, by their paths in the graph. */
export type Assets = ReadonlyMap<string, Blob>;

export interface FileState {
  name: string;
  /** Where Save writes. An example, a link, a pack and a new graph have nowhere yet. */
  location: Location | undefined;
  /** Of the file at the location, when it was last read or written. */
  version: string | undefined;
  /** The graph that closing would not lose. Undo brings back the very same object. */
  saved: Graph | undefined;
  assets: Assets;
}

export const UNTITLED = `untitled${GRAPH_EXTENSION}`;

export const useFile = create<FileState>(() => ({
  name: UNTITLED,
  location: undefined,
  version: undefined,
  saved: currentGraph(),
  assets: new Map(),
}));

export function isModified(): boolean {
  return currentGraph() !== useFile.getState().saved;
}

export function useIsModified(): boolean {
  const saved = useFile((state) => state.saved);
  return useDocument((state) => state.graph !== saved);
}

/** A file's name with none of the extensions that we give. */
export function stemOf(name: string = useFile.getState().name): string {
  return name.replace(/(\.drift)?\.(json|zip)$/i, '');
}

/** Keeps the page's address such that a reload comes back to the same file. */
export function showInAddress(query: Record<string, string>): void {
  const search = String(new URLSearchParams(query));
  history.replaceState(null, '', location.pathname + (search && `?${search}`));
}
