import { Unplug } from 'lucide-react';
import type { ReactNode } from 'react';

import { labelOf, wireTypeOf, type InputPort } from '../../../engine/graph/declare/ports.ts';
import { splitEndpoint } from '../../../engine/graph/document/tree.ts';
import { networkAt, nodePath } from '../edits/network.ts';
import type { Slot } from '../edits/params.ts';
import { edit } from '../store/document.ts';
import { reveal } from '../store/session.ts';
import { wireColor } from '../theme/colors.ts';
import { IconButton } from '../ui/Button.tsx';
import { Property } from '../ui/Property.tsx';
import { PortHelp } from './PortHelp.tsx';

interface WiredRowProps {
  slot: Extract<Slot, { kind: 'node' }>;
  port: InputPort;
  /** The output that feeds it, as "node.port". */
  from: string;
}

export function WiredRow({ slot: { network, id, name }, port, from }: WiredRowProps): ReactNode {
  const label = labelOf(name, port);
  const unplug = (): void =>
    edit('Remove wire', (graph) => {
      const draft = networkAt(graph, network)!;
      draft.wires = draft.wires.filter(([, to]) => to !== `${id}.${name}`);
    });
  return (
    <Property
      label={label}
      help={<PortHelp name={name} port={port} />}
      actions={
        <IconButton className="more-button" icon={Unplug} label={`Unplug ${label}`} onClick={unplug} />
      }
    >
      <button
        type="button"
        className="wired"
        aria-label={`${label} is wired from ${from}`}
        onClick={() => reveal({ set: network.set, node: nodePath(network, splitEndpoint(from).node) })}
      >
        <span className="wired-dot" style={{ background: wireColor(wireTypeOf(port)) }} />
        <span className="truncate">{from}</span>
      </button>
    </Property>
  );
}
