import './InspectorPanel.css';

import type { ReactNode } from 'react';

import { BlackBoxSection } from '../graph/BlackBoxSection.tsx';
import { useSession, type SessionState } from '../store/session.ts';
import { GraphInspector } from './GraphInspector.tsx';
import { NodeInspector } from './NodeInspector.tsx';
import { GroupInspector, ObjectInspector, SetInspector } from './sceneInspectors.tsx';

function Selected({ selection, network }: Pick<SessionState, 'selection' | 'network'>): ReactNode {
  switch (selection.kind) {
    case 'none':
      return network?.instances.length ? <BlackBoxSection /> : <GraphInspector />;
    case 'group':
      return <GroupInspector id={selection.id} />;
    case 'set':
      return <SetInspector path={selection.path} />;
    case 'object':
      return <ObjectInspector id={selection.id} />;
    case 'nodes':
      return (
        <>
          <NodeInspector network={network!} ids={selection.ids} />
          <BlackBoxSection />
        </>
      );
  }
}

export function InspectorPanel(): ReactNode {
  const selection = useSession((state) => state.selection);
  const network = useSession((state) => state.network);
  // Half-typed text and a chosen key must not carry over to the next thing that is shown.
  const subject = selection.kind === 'nodes' ? [network, selection.ids.at(-1)] : selection;
  return (
    <div className="inspector">
      <Selected key={JSON.stringify(subject)} selection={selection} network={network} />
    </div>
  );
}
