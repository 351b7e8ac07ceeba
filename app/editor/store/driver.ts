// Keeps the engine in step with the document and the playhead.
import type { Graph } from '../../../engine/graph/document/types.ts';
import type { Engine } from '../../../workers/protocol.ts';
import { reportFailure, toast } from '../ui/toasts.ts';
import { currentGraph, useDocument } from './document.ts';
import { showFrame, useEngine } from './engine.ts';
import { advance } from './pacing.ts';
import { currentFrame, seek, usePlayback } from './playback.ts';

/**
 * A newer request cancels an older one, so a drag that asked at every move would never get a picture. A
 * request is left this long to finish first.
 */
const PATIENCE_MILLISECONDS = 120;
const SECONDS_AHEAD = 3;

const SIMULATED = ['settings', 'parameters', 'groups', 'objects', 'blackBoxes', 'sets'] as const;

export class Driver {
  private sent: Graph | undefined;
  private pending: { since: number } | undefined;
  private isStale = true;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private animation = 0;

  constructor(private readonly engine: Engine) {}

  start(): void {
    useDocument.subscribe(({ graph, generation }, before) => {
      const isAnother = generation !== before.generation;
      if (isAnother) {
        this.pending = undefined;
        showFrame(undefined);
      }
      if (isAnother || SIMULATED.some((part) => graph[part] !== before.graph[part])) this.refresh();
    });
    usePlayback.subscribe(({ frame, playing }, before) => {
      if (frame !== before.frame) this.refresh();
      if (playing !== before.playing) this.runClock(playing);
    });
    useEngine.subscribe(({ channels, status, assetReloads }, before) => {
      const hasRestarted = (status?.restarts ?? 0) > (before.status?.restarts ?? 0);
      if (hasRestarted) this.recover();
      if (channels !== before.channels || assetReloads !== before.assetReloads) this.refresh();
    });
    this.refresh();
    this.runClock(usePlayback.getState().playing);
  }

  private recover(): void {
    toast({
      title: 'The engine stopped and was restarted',
      detail: 'Your graph is intact.',
      tone: 'warning',
    });
    this.refresh();
  }

  private refresh(): void {
    this.isStale = true;
    // One action may change several stores, and should make one request.
    queueMicrotask(() => this.pump());
  }

  private pump(): void {
    if (!this.isStale) return;
    clearTimeout(this.timer);
    const wait = this.pending ? this.pending.since + PATIENCE_MILLISECONDS - performance.now() : 0;
    if (wait > 0) this.timer = setTimeout(() => this.pump(), wait);
    else void this.request();
  }

  private async request(): Promise<void> {
    const request = { since: performance.now() };
    this.pending = request;
    this.isStale = false;
    const { graph, generation } = useDocument.getState();
    try {
      const isEdited = SIMULATED.some((part) => graph[part] !== this.sent?.[part]);
      this.sent = graph;
      const [, frame] = await Promise.all([
        isEdited && this.engine.setGraph(graph),
        this.engine.frame(currentFrame(), useEngine.getState().channels),
      ]);
      if (frame && generation === useDocument.getState().generation) showFrame(frame);
      // Nothing newer took its place, so the simulation has failed, and the problems say why.
      else if (this.pending === request && !this.isStale) usePlayback.setState({ playing: false });
    } catch (error) {
      usePlayback.setState({ playing: false });
      reportFailure('The engine failed', error);
    }
    if (this.pending !== request) return;
    this.pending = undefined;
    this.runAhead();
    this.pump();
  }

  private runAhead(): void {
    const { playing, frame } = usePlayback.getState();
    const { fps, frames } = currentGraph().settings;
    this.engine.runAhead(playing ? Math.min(frames[1], frame + Math.ceil(SECONDS_AHEAD * fps)) : undefined);
  }

  private runClock(playing: boolean): void {
    cancelAnimationFrame(this.animation);
    this.runAhead();
    let owed = 0;
    let then: number | undefined;
    const tick = (now: number): void => {
      this.animation = requestAnimationFrame(tick);
      const { fps, frames } = currentGraph().settings;
      // A hidden tab gets no ticks, and should not leap ahead when it is shown again.
      owed = Math.min(fps + 1, owed + ((now - (then ?? now)) / 1000) * fps);
      then = now;
      if (this.pending || this.isStale || owed < 1) return;
      const { frame, loop } = usePlayback.getState();
      if (frame >= frames[1] && !loop) return usePlayback.setState({ playing: false });
      const next = advance(frame, owed, frames, useEngine.getState().status?.cached ?? []);
      owed = next.owed;
      seek(next.frame);
    };
    if (playing) this.animation = requestAnimationFrame(tick);
  }
}
