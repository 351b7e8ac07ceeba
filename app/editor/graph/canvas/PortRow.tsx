import { Handle, Position } from '@xyflow/react';
import type { CSSProperties, MouseEvent, ReactNode } from 'react';

import { attempt } from '../../commands/registry.ts';
import { wireColor } from '../../theme/colors.ts';
import { editSheet } from '../actions/open.ts';
import { renameExposed } from '../edits/boxes.ts';
import { isTerminal, NEW_PORT } from '../edits/sheet.ts';
import type { CardPort } from '../model/cards.ts';
import { opposite, type Side } from '../model/geometry.ts';
import { useCanvas } from '../state.ts';
import { toFlowId } from './flow.ts';
import { NameField } from './NameField.tsx';
import { liftWire } from './wireEvents.ts';

interface PortRowProps {
  node: string;
  side: Side;
  port: CardPort;
  /** A hidden port that is offered while a wire is dragged. No wire starts from it. */
  offered?: boolean;
}

export function PortRow({ node, side, port, offered }: PortRowProps): ReactNode {
  const { name, label, help, type, wired, lacking } = port;
  const end = `${node}.${name}`;
  const isInput = side === 'inputs';
  const isTarget = useCanvas(({ wireDrag }) => wireDrag?.target?.end === end && wireDrag.side !== side);
  const isRenaming = useCanvas(({ renaming }) => renaming === end);
  const isExposed = isTerminal(node) && name !== NEW_PORT;
  const rename = (text: string): void =>
    void attempt('Rename', () =>
      editSheet('Rename port', (sheet) => renameExposed(sheet, opposite(side), name, text)),
    );

  const style = {
    '--port': wireColor(type),
    opacity: `var(--fits-${side}-${type ?? 'any'}, 1)`,
  } as CSSProperties;
  const state = lacking ? ', required and not wired' : wired ? ', wired' : '';
  return (
    <div
      className="port"
      style={style}
      title={`${label}${type ? ` (${type})` : ''}. ${help}${lacking ? ' The node does nothing without it.' : ''}`}
      data-port={name}
      data-side={side}
      data-type={type}
      data-wired={wired}
      data-lacking={lacking || undefined}
      data-spare={name === NEW_PORT || undefined}
      data-target={isTarget || undefined}
      onDoubleClick={isExposed ? () => useCanvas.setState({ renaming: end }) : undefined}
    >
      {offered ? (
        <span className="port-dot" />
      ) : (
        <Handle
          id={toFlowId(name)}
          className="port-dot"
          type={isInput ? 'target' : 'source'}
          position={isInput ? Position.Left : Position.Right}
          role="img"
          aria-label={`${label} ${isInput ? 'input' : 'output'}${state}`}
          isConnectableStart={!(isInput && wired)}
          onMouseDown={isInput && wired ? (event: MouseEvent) => liftWire(event, end) : undefined}
        />
      )}
      {isRenaming ? (
        <NameField label="Port name" value={name} onChange={rename} />
      ) : (
        <span className="port-label truncate">{label}</span>
      )}
    </div>
  );
}
