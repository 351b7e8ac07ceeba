import { Trash2 } from 'lucide-react';
import { Fragment, useEffect, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';

import { labelOf, own, type InputPort, type InputPorts } from '../../../engine/graph/declare/ports.ts';
import type { Params } from '../../../engine/graph/document/types.ts';
import { writeSlot, type Slot } from '../edits/params.ts';
import { matters } from '../edits/relevance.ts';
import { edit, useDocument } from '../store/document.ts';
import { IconButton } from '../ui/Button.tsx';
import { Property, Section } from '../ui/Property.tsx';
import { ValueRow } from './ValueRow.tsx';
import { WiredRow } from './WiredRow.tsx';

interface InputListProps {
  /** `undefined` if this release lacks the type. */
  inputs: InputPorts | undefined;
  params: Params | undefined;
  /** For each wired input, the output that feeds it. */
  wires?: Record<string, string>;
  /** The ids of more nodes that take the same changes. */
  others?: readonly string[];
  slotOf: (name: string) => Slot;
  /** They stand between the first inputs and those in sections. */
  children?: ReactNode;
}

const hasOwnEditor = ({ type }: InputPort): boolean => type === 'script' || type === 'ports';

function StrayRow({
  slot,
  value,
  isRemovable,
}: {
  slot: Slot;
  value: unknown;
  isRemovable: boolean;
}): ReactNode {
  const remove = (): void => edit(`Remove ${slot.name}`, (graph) => writeSlot(graph, slot, undefined));
  return (
    <Property
      label={slot.name}
      help="The node has no such input. It is saved again as it is."
      actions={isRemovable && <IconButton icon={Trash2} label={`Remove ${slot.name}`} onClick={remove} />}
    >
      <code className="truncate muted">{JSON.stringify(value)}</code>
    </Property>
  );
}

/** Counts up to `total` a task at a time, so that a node with forty inputs does not hold up the page. */
function useGradualCount(total: number): number {
  const [count, setCount] = useState(1);
  useEffect(() => {
    if (count >= total) return;
    const timer = setTimeout(() => setCount(count + 1));
    return () => clearTimeout(timer);
  }, [count, total]);
  return count >= total ? Infinity : count;
}

export function InputList(props: InputListProps): ReactNode {
  const { inputs, params = {}, wires, others, slotOf, children } = props;
  const isWired = (name: string): boolean => own(wires, name) !== undefined;
  const ports = inputs ?? {};
  const shown = useDocument(
    useShallow(({ graph }) =>
      Object.keys(ports).filter(
        (name) =>
          !hasOwnEditor(ports[name]) &&
          (isWired(name) || matters(graph, { inputs, params, isWired }, ports[name])),
      ),
    ),
  );
  const sections = [...new Set([undefined, ...shown.map((name) => ports[name].section)])];
  const mounted = useGradualCount(
    new Set(Object.values(ports).map(({ section }) => section ?? '')).add('').size,
  );
  const strays = Object.keys(params).filter((name) => !own(inputs, name));

  const rowOf = (name: string): ReactNode => {
    const [slot, port, from] = [slotOf(name), ports[name], own(wires, name)];
    if (from !== undefined && slot.kind === 'node')
      return <WiredRow key={name} slot={slot} port={port} from={from} />;
    return <ValueRow key={name} slot={slot} others={others} port={port} label={labelOf(name, port)} />;
  };
  return (
    <>
      {sections.slice(0, mounted).map((section) => {
        const rows = shown.filter((name) => ports[name].section === section).map(rowOf);
        return (
          <Fragment key={section ?? ''}>
            {section ? (
              <Section title={section}>{rows}</Section>
            ) : (
              <>
                <div className="inspector-rows">{rows}</div>
                {children}
              </>
            )}
          </Fragment>
        );
      })}
      {strays.length > 0 && (
        <Section title="Unknown inputs">
          {strays.map((name) => (
            <StrayRow
              key={name}
              slot={slotOf(name)}
              value={own(params, name)}
              isRemovable={inputs !== undefined}
            />
          ))}
        </Section>
      )}
    </>
  );
}
