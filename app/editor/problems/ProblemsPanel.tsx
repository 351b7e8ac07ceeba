import './ProblemsPanel.css';

import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

import { counted } from '../../../engine/count.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import type { Problem } from '../../../engine/problem.ts';
import { namesAlong } from '../graph/model/places.ts';
import { useDocument } from '../store/document.ts';
import { reveal } from '../store/session.ts';
import { useProblems } from './problems.ts';
import { ProblemText } from './ProblemText.tsx';

function describePlace(graph: Graph, { set, node, object }: Problem): string {
  if (object !== undefined) return `Object ${object}`;
  return set === undefined ? 'Graph' : namesAlong(graph, set, node?.split('/') ?? []).join(' › ');
}

export function ProblemsPanel(): ReactNode {
  const problems = useProblems((state) => state.all);
  const graph = useDocument((state) => state.graph);
  if (problems.length === 0) {
    return (
      <p className="empty-state problems-none">
        <CircleCheck />
        No problems.
      </p>
    );
  }
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  return (
    <>
      <div className="toolbar muted" role="status">
        {counted(errors, 'error')}, {counted(problems.length - errors, 'warning')}
      </div>
      <ul className="problems" aria-label="Problems">
        {problems.map((problem, index) => {
          const Icon = problem.severity === 'error' ? CircleAlert : TriangleAlert;
          return (
            <li key={index}>
              <button
                type="button"
                data-severity={problem.severity}
                data-panel-focus={index === 0 || undefined}
                onClick={() => reveal(problem)}
              >
                <Icon role="img" aria-label={problem.severity} />
                <span className="problem-place truncate">{describePlace(graph, problem)}</span>
                <ProblemText problem={problem} />
              </button>
            </li>
          );
        })}
      </ul>
    </>
  );
}
