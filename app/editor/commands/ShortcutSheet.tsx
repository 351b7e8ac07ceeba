import './dialogs.css';

import type { ReactNode } from 'react';

import { Dialog } from '../ui/Dialog.tsx';
import { showDialog, type DialogProps } from '../ui/prompts.tsx';
import { describeKeys } from './keys.ts';
import { allCommands, MENUS } from './registry.ts';

function ShortcutSheet({ close }: DialogProps): ReactNode {
  const bound = allCommands().filter(({ keys }) => keys?.length);
  return (
    <Dialog title="Keyboard shortcuts" className="shortcuts" onClose={close}>
      <p className="muted">A panel’s own keys work while the pointer or the focus is in it.</p>
      <div className="shortcut-columns" role="group" aria-label="Shortcuts" tabIndex={0}>
        {MENUS.filter((name) => bound.some(({ menu }) => menu === name)).map((name) => (
          <section key={name}>
            <h3>{name}</h3>
            <dl>
              {bound
                .filter(({ menu }) => menu === name)
                .map(({ id, label, keys }) => (
                  <div key={id}>
                    <dt className="truncate spacer">{label}</dt>
                    {keys!.slice(0, 2).map((one) => (
                      <dd key={one}>
                        <kbd>{describeKeys(one)}</kbd>
                      </dd>
                    ))}
                  </div>
                ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}

export async function showShortcuts(): Promise<void> {
  await showDialog((close) => <ShortcutSheet close={close} />);
}
