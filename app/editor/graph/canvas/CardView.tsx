import './CardView.css';

import type { NodeProps } from '@xyflow/react';
import { CircleAlert, CircleHelp, EyeOff, Package, TriangleAlert } from 'lucide-react';
import { memo, type CSSProperties, type ReactNode } from 'react';

import { counted } from '../../../../engine/count.ts';
import type { Role } from '../../../../engine/graph/declare/registry.ts';
import { nodePath } from '../../edits/network.ts';
import { problemsAt, useProblems } from '../../problems/problems.ts';
import { headlineOf } from '../../problems/ProblemText.tsx';
import { costAt, formatMilliseconds } from '../../profiler/rules.ts';
import { useEngine } from '../../store/engine.ts';
import { useSession } from '../../store/session.ts';
import { categoryColor } from '../../theme/colors.ts';
import { rename } from '../actions/items.ts';
import { searchPorts } from '../actions/ports.ts';
import type { Card } from '../model/cards.ts';
import { opposite } from '../model/geometry.ts';
import { useCanvas } from '../state.ts';
import type { CardNode } from './flow.ts';
import { NameField } from './NameField.tsx';
import { PortRow } from './PortRow.tsx';

/** More offered ports than this stand in two columns. */
const MOST_IN_A_COLUMN = 5;

/** Other nodes work on whole data, and have only a time. */
const COUNTED_AS: Partial<Record<Role, string>> = { initiator: 'particle', generator: 'birth' };

function usePlace(id: string): { set: string; node: string } {
  const address = useSession((state) => state.network) ?? { set: '', instances: [] };
  return { set: address.set, node: nodePath(address, id) };
}

/** Apart from its card, since it changes with every frame. */
function RuleCost({ card: { id, kind, role, outputs } }: { card: Card }): ReactNode {
  const { set, node } = usePlace(id);
  const cost = useEngine(({ summary }) => summary && costAt(summary.rules, set, node));
  if (!cost) return undefined;
  const streamed =
    role === 'initiator' ? outputs.find(({ name }) => name === 'voxel' || name === 'contact') : undefined;
  const noun = kind === 'box' ? 'element' : (streamed?.name ?? (role && COUNTED_AS[role]));
  return (
    <div className="card-cost">
      {noun && `${counted(cost.elements, noun)} · `}
      {formatMilliseconds(cost.milliseconds)}
    </div>
  );
}

/** The hidden ports that fit the wire being dragged over the card. */
function OfferedPorts({ id }: { id: string }): ReactNode {
  const over = useCanvas(({ wireDrag }) => (wireDrag?.over?.node === id ? wireDrag.over : undefined));
  const drag = useCanvas.getState().wireDrag;
  if (!drag || !over?.more.length) return undefined;
  return (
    <div className="card-offers" data-columns={over.more.length > MOST_IN_A_COLUMN ? 2 : 1}>
      {over.more.map((port) => (
        <PortRow key={port.name} node={id} side={opposite(drag.side)} port={port} offered />
      ))}
    </div>
  );
}

function Header({ card }: { card: Card }): ReactNode {
  const { id, kind, title, subtitle, help, order, bypass } = card;
  const isRenaming = useCanvas(({ renaming }) => renaming === id);
  if (isRenaming) {
    return (
      <header className="card-header">
        <NameField label="Node name" value={title} onChange={(text) => rename(id, text)} />
      </header>
    );
  }
  return (
    <header
      className="card-header"
      title={[`${title}${subtitle ? ` (${subtitle})` : ''}`, help].join('\n').trim()}
    >
      {bypass && <EyeOff role="img" aria-label="Bypassed" />}
      {kind === 'box' && <Package />}
      {kind === 'missing' && <CircleHelp />}
      <span className="card-title truncate">{title}</span>
      <span className="card-type truncate">{subtitle}</span>
      {order !== undefined && (
        <span className="card-order" title="Its place in the running order. Alt+↑ and Alt+↓ change it.">
          {order}
        </span>
      )}
    </header>
  );
}

function Summary({ card: { id, summary, hidden } }: { card: Card }): ReactNode {
  return (
    <div className="card-summary">
      <div>
        {summary.map((line, row) => (
          <p key={row} className="truncate" title={line.map(({ text }) => text).join(' · ')}>
            {line.map(({ text, swatch }, index) => (
              <span key={index}>
                {swatch && <i style={{ background: swatch }} />}
                {text}
              </span>
            ))}
          </p>
        ))}
      </div>
      {hidden > 0 && (
        <button
          type="button"
          className="card-more nodrag"
          tabIndex={-1}
          aria-label="Show or hide ports"
          title={`${counted(hidden, 'more port')} (P)`}
          onClick={() => searchPorts(id)}
        >
          +{hidden}
        </button>
      )}
    </div>
  );
}

const CardBody = memo(function CardBody({ card }: { card: Card }): ReactNode {
  const { id, kind, category = '', bypass } = card;
  const { set, node } = usePlace(id);
  const problems = useProblems((state) => problemsAt(state, set, node));
  const worst = problems?.[0];
  const ports = (['inputs', 'outputs'] as const).map((side) => (
    <div key={side} className={`card-${side}`}>
      {card[side].map((port) => (
        <PortRow key={port.name} node={id} side={side} port={port} />
      ))}
    </div>
  ));
  return (
    <div
      className="card"
      style={{ '--header': categoryColor(category) } as CSSProperties}
      data-card={id}
      data-kind={kind}
      data-bypass={bypass || undefined}
      data-problem={worst?.severity}
    >
      {kind !== 'dot' && <Header card={card} />}
      <div className="card-ports">{ports}</div>
      {kind !== 'dot' && <Summary card={card} />}
      {card.order !== undefined && <RuleCost card={card} />}
      {worst && (
        <div className="card-problem" title={problems.map(headlineOf).join('\n')}>
          {worst.severity === 'error' ? <CircleAlert /> : <TriangleAlert />}
          <p>{headlineOf(worst) + (problems.length > 1 ? ` (and ${problems.length - 1} more)` : '')}</p>
        </div>
      )}
      <OfferedPorts id={id} />
    </div>
  );
});

export function CardView({ data }: NodeProps<CardNode>): ReactNode {
  return <CardBody card={data.card} />;
}
