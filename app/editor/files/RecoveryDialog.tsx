import './dialogs.css';

import { useState, type ReactNode } from 'react';

import { attempt } from '../commands/registry.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { showDialog, type DialogProps } from '../ui/prompts.tsx';
import { abandonedWork, discardWork, restoreWork, type Autosave } from './autosave.ts';

function RecoveryDialog({ found, close }: DialogProps<boolean> & { found: Autosave[] }): ReactNode {
  const [records, setRecords] = useState(found);
  const restore = async (record: Autosave): Promise<void> => {
    if (await restoreWork(record)) close(true);
  };
  const discard = async (record: Autosave): Promise<void> => {
    await discardWork(record);
    if (records.length === 1) close();
    else setRecords(records.filter((other) => other !== record));
  };
  return (
    <Dialog
      title="Restore unsaved work?"
      onClose={close}
      footer={<Button onClick={() => close()}>Later</Button>}
    >
      <p className="muted">
        The editor closed before these changes were saved. They are kept until you decide.
      </p>
      {records.map((record) => (
        <div key={record.key} className="recovered" role="group" aria-label={record.name}>
          <div className="spacer truncate">
            <p className="truncate">{record.name}</p>
            <p className="truncate muted">
              {new Date(record.time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
              {record.project && `, in ${record.project.name}`}
            </p>
          </div>
          <Button variant="primary" onClick={() => attempt('Restoring', () => restore(record))}>
            Restore
          </Button>
          <Button onClick={() => attempt('Discarding', () => discard(record))}>Discard</Button>
        </div>
      ))}
    </Dialog>
  );
}

export async function offerRecovery(): Promise<'none' | 'restored' | 'declined'> {
  const found = await abandonedWork();
  if (found.length === 0) return 'none';
  const isRestored = await showDialog<boolean>((close) => <RecoveryDialog found={found} close={close} />);
  return isRestored ? 'restored' : 'declined';
}
