import './dialogs.css';

import { useEffect, useState, type ReactNode } from 'react';

import { normalizePath } from '../../../engine/graph/paths.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { currentGraph } from '../store/document.ts';
import { currentEngine, useEngine } from '../store/engine.ts';
import { setPlaying } from '../store/playback.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { counted } from '../ui/format.ts';
import { showDialog, type DialogProps } from '../ui/prompts.tsx';
import { reportFailure, toast } from '../ui/toasts.ts';
import { stemOf } from './state.ts';
import { download } from './transfer.ts';
import { checkZipSize, writeZip } from './zip.ts';

/** The editor runs a graph without its broken nodes, but files made that way would pass for the real ones. */
function checkNoErrors(): void {
  const errors = useEngine.getState().status?.problems.filter(({ severity }) => severity === 'error') ?? [];
  if (errors.length > 0) throw new SpindriftError(errors.slice(0, 5));
}

async function writeOutputs(signal: AbortSignal, onFrame: (frame: number) => void): Promise<void> {
  const graph = currentGraph();
  const [first, last] = graph.settings.frames;
  const files = new Map<string, Blob>();
  let size = 0;
  for (let frame = first; frame <= last; frame++) {
    onFrame(frame);
    const outputs = await currentEngine()!.outputs(frame);
    signal.throwIfAborted();
    checkNoErrors();
    if (!outputs || graph !== currentGraph()) throw new SpindriftError(`Frame ${frame} was interrupted.`);
    for (const { path, bytes } of outputs) {
      const name = normalizePath(path);
      size += bytes.length - (files.get(name)?.size ?? 0);
      files.set(name, new Blob([bytes as BlobPart]));
    }
    checkZipSize(files.size, size, 'Shorten the range, or use "spindrift run --out".');
  }
  if (files.size === 0)
    throw new SpindriftError('The graph writes no files. Add an output node, such as ParticleOut.');
  const zip = await writeZip(files);
  signal.throwIfAborted();
  download(`${stemOf()}-output.zip`, zip);
  toast({ title: `Exported ${counted(files.size, 'file')}` });
}

function ExportDialog({ close }: DialogProps): ReactNode {
  const [first, last] = currentGraph().settings.frames;
  const [frame, setFrame] = useState(first);
  useEffect(() => {
    const job = new AbortController();
    writeOutputs(job.signal, setFrame)
      .catch((error) => job.signal.aborted || reportFailure('Export failed', error))
      .finally(() => close());
    return () => job.abort();
  }, [close]);
  return (
    <Dialog
      title="Exporting output files"
      onClose={close}
      footer={<Button onClick={() => close()}>Cancel</Button>}
    >
      <p className="muted">
        Frame {frame} of {last}
      </p>
      <progress
        className="export-progress"
        aria-label="Frames written"
        max={last - first + 1}
        value={frame - first}
      />
    </Dialog>
  );
}

export async function exportOutputs(): Promise<void> {
  checkNoErrors();
  setPlaying(false);
  await showDialog((close) => <ExportDialog close={close} />);
}
