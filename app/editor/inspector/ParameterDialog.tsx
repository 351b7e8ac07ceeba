import { useState, type ReactNode } from 'react';

import { own } from '../../../engine/graph/declare/ports.ts';
import { problemsOf } from '../../../engine/problem.ts';
import { setOptional } from '../edits/names.ts';
import { parameterNameFault, renameParameter } from '../edits/parameters.ts';
import { registry } from '../store/declarations.ts';
import { currentGraph, edit, useDocument } from '../store/document.ts';
import { evaluateSum } from '../ui/arithmetic.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { showDialog, type DialogProps } from '../ui/prompts.tsx';
import { Property } from '../ui/Property.tsx';
import { TextField } from '../ui/TextField.tsx';

const BOUNDS = { min: 'Minimum', max: 'Maximum' } as const;

const boundOf = (text: string): number | undefined => (text.trim() === '' ? undefined : evaluateSum(text));

function ParameterDialog({ initial, close }: DialogProps & { initial: string }): ReactNode {
  const [name, setName] = useState(initial);
  const parameter = useDocument(({ graph }) => own(graph.parameters, name));

  const rename = (to: string): void => {
    edit('Rename parameter', (graph) => renameParameter(graph, registry, name, to));
    setName(to);
  };
  const boundFault = (bound: 'min' | 'max', text: string): string | undefined => {
    try {
      const changed = { ...parameter, [bound]: boundOf(text) };
      const { min = -Infinity, max = Infinity } = changed;
      return min > max ? 'The minimum must not be above the maximum.' : undefined;
    } catch (error) {
      return problemsOf(error)[0].message;
    }
  };
  const done = (
    <Button variant="primary" onClick={() => close()}>
      Done
    </Button>
  );
  return (
    <Dialog title="Parameter" footer={done} onClose={close}>
      <div>
        <Property label="Name" help="What --set and scripts call it.">
          <TextField
            label="Name"
            value={name}
            fault={(to) => parameterNameFault(currentGraph(), to)}
            onChange={rename}
          />
        </Property>
        <Property label="Help" help="Shown when the pointer rests on it.">
          <TextField
            label="Help"
            multiline
            value={parameter?.help ?? ''}
            onChange={(help) =>
              edit('Describe parameter', (graph) => setOptional(graph.parameters[name], 'help', help))
            }
          />
        </Property>
        {['int', 'scalar', 'vector'].includes(parameter?.type ?? '') &&
          (['min', 'max'] as const).map((bound) => (
            <Property key={bound} label={BOUNDS[bound]} help="A value beyond this is refused.">
              <TextField
                label={BOUNDS[bound]}
                placeholder="None"
                value={String(parameter?.[bound] ?? '')}
                fault={(text) => boundFault(bound, text)}
                onChange={(text) =>
                  edit('Limit parameter', (graph) =>
                    setOptional(graph.parameters[name], bound, boundOf(text)),
                  )
                }
              />
            </Property>
          ))}
      </div>
    </Dialog>
  );
}

export async function showParameterDialog(name: string): Promise<void> {
  await showDialog((close) => <ParameterDialog initial={name} close={close} />);
}
