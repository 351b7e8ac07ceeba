import { create } from 'zustand';

import { describeProblem, problemsOf } from '../../../engine/problem.ts';

export interface Toast {
  title: string;
  detail?: string;
  tone?: 'info' | 'warning' | 'error';
  /** A toast with actions stays until it is answered or closed. */
  actions?: readonly { label: string; run: () => void }[];
}

const MOST_SHOWN = 4;

export const useToasts = create<{ toasts: readonly (Toast & { id: number })[] }>(() => ({ toasts: [] }));

let lastId = 0;

export function dismissToast(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other.id !== id) }));
}

/** Takes the place of any toast with the same title. Gives its id. */
export function toast(message: Toast): number {
  const others = useToasts.getState().toasts.filter(({ title }) => title !== message.title);
  const kept = others.filter((other, index) => other.actions || index > others.length - MOST_SHOWN);
  useToasts.setState({ toasts: [...kept, { ...message, id: ++lastId }] });
  return lastId;
}

export function reportFailure(title: string, error: unknown): void {
  toast({ title, detail: problemsOf(error).map(describeProblem).join('\n'), tone: 'error' });
}
