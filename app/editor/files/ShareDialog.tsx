import { Copy } from 'lucide-react';

import { SpindriftError } from '../../../engine/problem.ts';
import { attempt } from '../commands/registry.ts';
import { currentGraph } from '../store/document.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { showDialog } from '../ui/prompts.tsx';
import { toast } from '../ui/toasts.ts';
import { assetPatterns } from './assets.ts';
import { fragmentOf } from './link.ts';
import { project } from './project.ts';

export async function shareLink(): Promise<void> {
  const [asset] = assetPatterns(currentGraph());
  if (asset !== undefined) {
    throw new SpindriftError(
      `A link cannot carry files, and this graph reads "${asset}". Use File › Save pack.`,
    );
  }
  const link = location.origin + location.pathname + fragmentOf(currentGraph());
  await showDialog((close) => {
    const copy = async (): Promise<void> => {
      await navigator.clipboard.writeText(link);
      toast({ title: 'The link is on the clipboard' });
      close();
    };
    const footer = (
      <Button variant="primary" icon={Copy} onClick={() => attempt('Copying', copy)}>
        Copy link
      </Button>
    );
    return (
      <Dialog title="Share as a link" footer={footer} onClose={close}>
        <p className="muted">
          The whole graph is in the link, and nothing is uploaded.
          {project && ' It opens for anyone who is running Spindrift on the same port.'}
        </p>
        <div>
          <input className="field text-field" aria-label="Link" readOnly value={link} />
        </div>
      </Dialog>
    );
  });
}
