import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

import type { Problem } from '../../../engine/problem.ts';
import { useProblems } from '../problems/problems.ts';

interface HeadingProps {
  /** What sort of thing is shown. */
  kind: string;
  color?: string;
  help?: string;
  /** Picks the problems that are about it. */
  owns?: (problem: Problem) => boolean;
  /** Its name, and any buttons. */
  children: ReactNode;
}

export function Heading({ kind, color, help, owns, children }: HeadingProps): ReactNode {
  const problems = useProblems(({ all }) => all).filter((problem) => owns?.(problem));
  return (
    <header className="inspector-heading">
      <div className="inspector-name">
        <h2 className="truncate" style={{ background: color }}>
          {kind}
        </h2>
        {children}
      </div>
      {help && <p className="muted">{help}</p>}
      {problems.map(({ severity, message }, index) => (
        <p key={index} className={`inspector-problem inspector-${severity}`}>
          {severity === 'error' ? <CircleAlert /> : <TriangleAlert />}
          <span>{message}</span>
        </p>
      ))}
    </header>
  );
}
