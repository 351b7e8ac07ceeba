// Dialogs that a command opens and waits for.
import { Fragment, type ReactNode } from 'react';
import { create } from 'zustand';

import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';

export interface DialogProps<Answer = never> {
  close: (answer?: Answer) => void;
}

const useDialogs = create<{ open: readonly { id: number; element: ReactNode; allowsShortcuts: boolean }[] }>(
  () => ({ open: [] }),
);

let lastId = 0;

/** Gives what the dialog closes with: `undefined` if it was dismissed. */
export function showDialog<Answer = never>(
  render: (close: (answer?: Answer) => void) => ReactNode,
  { allowsShortcuts = false } = {},
): Promise<Answer | undefined> {
  const id = ++lastId;
  return new Promise((resolve) => {
    const element = render((answer) => {
      useDialogs.setState(({ open }) => ({ open: open.filter((other) => other.id !== id) }));
      resolve(answer);
    });
    useDialogs.setState(({ open }) => ({ open: [...open, { id, element, allowsShortcuts }] }));
  });
}

export function areShortcutsBlocked(): boolean {
  return useDialogs.getState().open.some(({ allowsShortcuts }) => !allowsShortcuts);
}

/** The first answer is the usual one. There is always Cancel as well. */
export function ask<const Answer extends string>(
  title: string,
  text: string,
  answers: readonly Answer[],
): Promise<Answer | undefined> {
  return showDialog<Answer>((close) => (
    <Dialog
      title={title}
      onClose={() => close()}
      footer={[...answers, undefined].map((answer, index) => (
        <Button key={index} variant={index === 0 ? 'primary' : 'plain'} onClick={() => close(answer)}>
          {answer ?? 'Cancel'}
        </Button>
      ))}
    >
      <p className="muted">{text}</p>
    </Dialog>
  ));
}

export function Dialogs(): ReactNode {
  return useDialogs((state) => state.open).map(({ id, element }) => <Fragment key={id}>{element}</Fragment>);
}
