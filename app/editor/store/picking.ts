// An input that is waiting for a click on an object, in the viewport or the scene panel.
import { create } from 'zustand';

import { wordsOf, type InputPort } from '../../../engine/graph/declare/ports.ts';
import { toast } from '../ui/toasts.ts';
import { currentGraph } from './document.ts';

export interface PickRequest {
  /** Tells the button that asked from the others. */
  owner: string;
  label: string;
  port: InputPort;
  take: (id: string) => void;
}

export const usePicking = create<{ request?: PickRequest }>(() => ({}));

export function stopPicking(): void {
  usePicking.setState({ request: undefined });
}

export function fits({ objectTypes }: InputPort, type: string): boolean {
  return objectTypes?.includes(type) ?? true;
}

/** Says whether an input was waiting, in which case the click selects nothing. After a miss it still waits. */
export function offerObject(id: string | undefined): boolean {
  const { request } = usePicking.getState();
  const object = currentGraph().objects?.find((candidate) => candidate.id === id);
  if (!request || !object) return request !== undefined;
  if (fits(request.port, object.type)) {
    stopPicking();
    request.take(object.id);
  } else {
    const types = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(
      request.port.objectTypes!.map(wordsOf),
    );
    const detail = `Its type is ${wordsOf(object.type)}, and this input takes ${types}.`;
    toast({ title: `"${object.id}" does not fit ${request.label}`, detail, tone: 'warning' });
  }
  return true;
}
