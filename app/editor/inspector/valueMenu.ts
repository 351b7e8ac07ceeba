import { ChartSpline, Link2, RotateCcw, SquareArrowOutUpRight, Unlink2, X } from 'lucide-react';

import type { InputPort } from '../../../engine/graph/declare/ports.ts';
import { isKeyed } from '../../../engine/graph/document/types.ts';
import { parameterTypeFor, valueFault } from '../../../engine/graph/values.ts';
import { removeKeys } from '../edits/keys.ts';
import { exposeAsParameter, unlinkParameter } from '../edits/parameters.ts';
import { followLink, readSlot, writeSlot, type Slot } from '../edits/params.ts';
import { currentGraph, edit } from '../store/document.ts';
import { currentFrame } from '../store/playback.ts';
import { showCurve } from '../timeline/selection.ts';
import type { MenuEntry } from '../ui/Menu.tsx';
import { toast } from '../ui/toasts.ts';

export function keyEntries(slot: Slot, port: InputPort): MenuEntry[] {
  const source = followLink(currentGraph(), slot);
  const value = readSlot(currentGraph(), source);
  if (!isKeyed(value) || valueFault(port, value)) return [];
  const places = value.keys.map(([at]) => at);
  return [
    'separator',
    { label: 'Show its curve', icon: ChartSpline, run: () => showCurve(source) },
    {
      label: 'Remove all keys',
      icon: X,
      run: () => edit('Remove keys', (graph) => removeKeys(graph, slot, port, places, currentFrame())),
    },
  ];
}

function expose(slot: Slot, port: InputPort): void {
  const name = edit('Expose as parameter', (graph) => exposeAsParameter(graph, slot, port));
  toast({
    title: `Exposed as "${name}"`,
    detail: `It is under Settings and parameters, and --set ${name}=… changes it.`,
  });
}

/** For an input of a node or an object. */
export function valueMenu(slot: Slot, port: InputPort, reset: () => void): MenuEntry[] {
  const graph = currentGraph();
  const source = followLink(graph, slot);
  const isLinked = source !== slot;
  const type = parameterTypeFor(port);
  const links = Object.entries(graph.parameters)
    .filter(([, parameter]) => parameter.type === type && !valueFault(port, parameter.value))
    .map(([name]) => ({
      label: name,
      checked: isLinked && source.name === name,
      run: () => edit('Link to parameter', (draft) => writeSlot(draft, slot, { parameter: name })),
    }));
  return [
    {
      label: 'Reset to default',
      icon: RotateCcw,
      disabled: readSlot(graph, slot) === undefined,
      run: reset,
    },
    type &&
      !isLinked && {
        label: 'Expose as parameter',
        icon: SquareArrowOutUpRight,
        run: () => expose(slot, port),
      },
    links.length > 0 && { label: 'Link to parameter', icon: Link2, entries: links },
    isLinked && {
      label: `Unlink from "${source.name}"`,
      icon: Unlink2,
      run: () => edit('Unlink parameter', (draft) => unlinkParameter(draft, slot)),
    },
    ...keyEntries(slot, port),
  ];
}
