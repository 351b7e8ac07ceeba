import './StatusBar.css';

import { CircleAlert, CircleCheck, Cpu, Database, Sparkles, Timer, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

import { counted } from '../../../engine/count.ts';
import { useProblems } from '../problems/problems.ts';
import { useEngine, type EngineState } from '../store/engine.ts';
import { usePlayback } from '../store/playback.ts';
import { formatBytes } from '../ui/format.ts';
import { Tooltip } from '../ui/Tooltip.tsx';
import { showPanel } from './docking.ts';

interface ReadoutProps {
  icon: ReactNode;
  help: string;
  /** Gives text, so that the readout is drawn again only when its text changes. */
  read: (state: EngineState) => string | undefined;
}

function Readout({ icon, help, read }: ReadoutProps): ReactNode {
  const text = useEngine(read);
  if (text === undefined) return undefined;
  return (
    <Tooltip content={help} side="top">
      <span className="status-item">
        {icon} {text}
      </span>
    </Tooltip>
  );
}

function useProblemCount(severity: string): number {
  return useProblems(({ all }) => all.filter((problem) => problem.severity === severity).length);
}

function ProblemCount(): ReactNode {
  const errors = useProblemCount('error');
  const warnings = useProblemCount('warning');
  return (
    <button type="button" className="status-item" onClick={() => showPanel('problems')}>
      {errors > 0 && (
        <span className="status-error">
          <CircleAlert /> {counted(errors, 'error')}
        </span>
      )}
      {warnings > 0 && (
        <span className="status-warning">
          <TriangleAlert /> {counted(warnings, 'warning')}
        </span>
      )}
      {errors + warnings === 0 && (
        <span>
          <CircleCheck /> No problems
        </span>
      )}
    </button>
  );
}

function Activity(): ReactNode {
  const isPlaying = usePlayback((state) => state.playing);
  const text = useEngine(({ status }) => {
    if (!status) return 'Starting the engine…';
    return status.working === undefined || isPlaying ? undefined : `Simulating frame ${status.working}…`;
  });
  return <span className="status-item spacer">{text}</span>;
}

function Isolation(): ReactNode {
  if (useEngine((state) => state.status?.isolated ?? true)) return undefined;
  const help =
    'Threads need shared memory, which a browser allows only on a page served with the COOP and COEP ' +
    'headers, as "spindrift edit" serves it. The results are the same.';
  return (
    <Tooltip content={help} side="top">
      <span className="status-item status-warning">
        <TriangleAlert /> This page is not cross-origin isolated, so it runs on one thread
      </span>
    </Tooltip>
  );
}

/** Says which frame its figures are of, and what the engine holds, for scripts and tests. */
function Bar({ children }: { children: ReactNode }): ReactNode {
  const frame = useEngine((state) => state.summary?.frame);
  const heapBytes = useEngine((state) => state.status?.heapBytes);
  return (
    <footer className="status-bar" data-frame={frame} data-heap-bytes={heapBytes}>
      {children}
    </footer>
  );
}

export function StatusBar(): ReactNode {
  return (
    <Bar>
      <ProblemCount />
      <Activity />
      <Isolation />
      <Readout
        icon={<Sparkles />}
        help="In all groups, at the frame on show."
        read={({ summary }) =>
          summary &&
          counted(
            summary.groups.reduce((sum, { count }) => sum + count, 0),
            'particle',
          )
        }
      />
      <Readout
        icon={<Timer />}
        help="What the frame on show took to simulate."
        read={({ summary }) => summary && `${summary.milliseconds.toFixed(1)} ms`}
      />
      <Readout
        icon={<Database />}
        help="Frames and checkpoints that are kept for scrubbing."
        read={({ status }) => status && `${formatBytes(status.cacheBytes)} cached`}
      />
      <Readout
        icon={<Cpu />}
        help="Any number of threads gives the same result."
        read={({ status }) => status && counted(status.threads, 'thread')}
      />{' '}
    </Bar>
  );
}
