import { Component, type ReactNode } from 'react';

import { problemsOf } from '../../../engine/problem.ts';
import { Button } from '../ui/Button.tsx';

/** Keeps a fault in one panel from taking down the editor and the unsaved work in it. */
export class PanelBoundary extends Component<{ children: ReactNode }, { cause?: string }> {
  override state: { cause?: string } = {};

  static getDerivedStateFromError(error: unknown): { cause: string } {
    return { cause: problemsOf(error)[0].message };
  }

  override render(): ReactNode {
    if (this.state.cause === undefined) return this.props.children;
    return (
      <div className="empty-state" role="alert">
        <p>This panel has failed, but your graph is intact.</p>
        <p>{this.state.cause}</p>
        <Button onClick={() => this.setState({ cause: undefined })}>Try again</Button>
      </div>
    );
  }
}
