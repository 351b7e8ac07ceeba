import type { ReactNode } from 'react';

import { labelOf, type InputPort } from '../../../engine/graph/declare/ports.ts';

interface PortHelpProps {
  name: string;
  port: InputPort;
  /** The exposed parameter that feeds it. */
  parameter?: string;
}

export function PortHelp({ name, port, parameter }: PortHelpProps): ReactNode {
  const hasShortDefault = port.default !== undefined && port.type !== 'curve' && port.type !== 'gradient';
  const facts = [
    name,
    port.type,
    port.unit,
    hasShortDefault && `default ${[port.default].flat().join(', ')}`,
    port.min !== undefined && `at least ${port.min}`,
    port.max !== undefined && `at most ${port.max}`,
  ];
  return (
    <div className="port-help">
      <strong>{labelOf(name, port)}</strong>
      <p>{port.help}</p>
      {parameter !== undefined && <p className="port-help-link">From the parameter “{parameter}”.</p>}
      <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
    </div>
  );
}
