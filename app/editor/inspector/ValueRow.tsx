import { Diamond, EllipsisVertical, Link2 } from 'lucide-react';
import { memo, type ReactNode } from 'react';

import { takesValue, isKeyable, own, type InputPort } from '../../../engine/graph/declare/ports.ts';
import {
  isKeyed,
  isParameterLink,
  type Graph,
  type Keyed,
  type PlainValue,
} from '../../../engine/graph/document/types.ts';
import { valueAt, valueFault } from '../../../engine/graph/values.ts';
import { matchChannelType } from '../edits/channels.ts';
import { toggleKey } from '../edits/keys.ts';
import { blankValue, portThrough } from '../edits/parameters.ts';
import { followLink, readSlot, setValue, writeSlot, type Slot } from '../edits/params.ts';
import { registry } from '../store/declarations.ts';
import { edit, useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { currentFrame, usePlayback } from '../store/playback.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { ContextMenu, DropdownMenu, type MenuEntry } from '../ui/Menu.tsx';
import { Property } from '../ui/Property.tsx';
import { toast } from '../ui/toasts.ts';
import { ChannelMenu, namesChannels } from './controls/ChannelMenu.tsx';
import { Control } from './controls/Control.tsx';
import { GridMenu, namesGrids } from './controls/GridMenu.tsx';
import { PortHelp } from './PortHelp.tsx';
import { valueMenu } from './valueMenu.ts';

interface ValueRowProps {
  slot: Slot;
  /** The ids of more nodes that take the same changes. */
  others?: readonly string[];
  port: InputPort;
  label: string;
  /** In place of an input's usual menu. */
  menu?: () => MenuEntry[];
}

function shownTypeOf(channel: string): string | undefined {
  return useEngine
    .getState()
    .summary?.groups.map(({ available }) => own(available, channel))
    .find(Boolean);
}

/** A value that may have keys or come from a parameter. It follows the playhead only if it has keys. */
function ValueRowOf({ slot, others = [], port: declared, label, menu }: ValueRowProps): ReactNode {
  const given = useDocument(({ graph }) => readSlot(graph, slot));
  const link = isParameterLink(given) ? String(given.parameter) : undefined;
  const parameter = useDocument(({ graph }) =>
    link === undefined ? undefined : own(graph.parameters, link),
  );
  const port = parameter ? portThrough(declared, parameter) : declared;
  const value = (parameter?.value ?? (given === undefined ? port.default : given)) as
    PlainValue | Keyed | undefined;
  const isBroken = value !== undefined && valueFault(declared, value) !== undefined;
  const keys = isKeyed(value) && !isBroken ? value.keys : undefined;
  const frame = usePlayback((state) => (keys ? state.frame : 0));
  const hasKeyHere = keys?.some(([at]) => at === frame) ?? false;

  const slots = [slot, ...others.map((id) => ({ ...slot, id }))];
  const isMixed = useDocument(
    ({ graph }) =>
      new Set(slots.map((each) => JSON.stringify(readSlot(graph, each) ?? declared.default))).size > 1,
  );
  const editAll = (step: string, change: (graph: Graph, slot: Slot) => void): void =>
    edit(step, (graph) => slots.forEach((each) => change(graph, each)));
  const reset = (): void => editAll(`Reset ${label}`, (graph, each) => writeSlot(graph, each, undefined));
  const toggleKeys = (): void =>
    editAll(`Key ${label}`, (graph, each) => {
      const held = readSlot(graph, followLink(graph, each)) ?? port.default;
      if (held === undefined || valueFault(port, held)) return;
      const isKeyedHere = isKeyed(held) && held.keys.some(([at]) => at === currentFrame());
      if (isKeyedHere === hasKeyHere) toggleKey(graph, each, port, currentFrame());
    });

  const onChange = (changed: PlainValue): void => {
    const fault = valueFault(port, changed);
    if (fault) toast({ title: `${label} was not changed`, detail: `The value ${fault}`, tone: 'warning' });
    else
      editAll(`Change ${label}`, (graph, each) => {
        if (port.type === 'channel')
          matchChannelType(graph, registry, each, changed as string, shownTypeOf(changed as string));
        setValue(graph, each, port, changed, currentFrame());
      });
  };
  const repair = (): void =>
    edit(`Reset ${label}`, (graph) =>
      writeSlot(graph, slot, slot.kind === 'parameter' ? blankValue(port) : undefined),
    );
  const entries = menu ?? ((): MenuEntry[] => valueMenu(slot, port, reset));
  const isChanged =
    slot.kind !== 'parameter' &&
    given !== undefined &&
    JSON.stringify(given) !== JSON.stringify(port.default);
  const isTriple = port.type === 'vector' || port.type === 'rotation';

  const actions = (
    <>
      {isKeyable(port) && value !== undefined && !isBroken && (
        <IconButton
          className="key-button"
          icon={Diamond}
          label={`${hasKeyHere ? 'Remove the key of' : 'Key'} ${label}`}
          onClick={toggleKeys}
        />
      )}
      {(takesValue(port) || isBroken) && (
        <DropdownMenu entries={entries}>
          <IconButton
            className="more-button"
            icon={link === undefined ? EllipsisVertical : Link2}
            label={`More for ${label}`}
          />
        </DropdownMenu>
      )}
    </>
  );
  return (
    <ContextMenu entries={entries}>
      <Property
        label={label}
        unit={isTriple ? port.unit : undefined}
        help={<PortHelp name={slot.name} port={port} parameter={link} />}
        wide={(port.type === 'curve' || port.type === 'gradient') && value !== undefined}
        actions={actions}
        onReset={isChanged || isMixed ? reset : undefined}
        data-keys={keys && (hasKeyHere ? 'here' : 'elsewhere')}
        data-linked={link !== undefined || undefined}
        data-needed={(port.required && value === undefined) || undefined}
      >
        {isMixed && (
          <span
            className="mixed"
            role="img"
            aria-label="The selected nodes differ"
            title="The selected nodes differ"
          >
            ≠
          </span>
        )}
        {isBroken ? (
          <>
            <code className="broken truncate">{JSON.stringify(value)}</code>
            <Button onClick={repair}>Reset</Button>
          </>
        ) : (
          <Control
            label={label}
            port={port}
            value={value === undefined ? value : valueAt(port, value, frame)}
            onChange={onChange}
            onUnset={reset}
          />
        )}
        {typeof value === 'string' && namesGrids(slot) && (
          <GridMenu slot={slot} label={label} value={value} onChange={onChange} />
        )}
        {port.type === 'text' && typeof value === 'string' && namesChannels(slot) && (
          <ChannelMenu slot={slot} label={label} value={value} onChange={onChange} />
        )}
      </Property>
    </ContextMenu>
  );
}

/** A drag on one value should not draw the forty others of its node again. */
export const ValueRow = memo(
  ValueRowOf,
  (a, b) =>
    a.port === b.port &&
    a.label === b.label &&
    a.menu === b.menu &&
    a.others === b.others &&
    JSON.stringify(a.slot) === JSON.stringify(b.slot),
);
