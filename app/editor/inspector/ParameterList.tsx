import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';

import { wordsOf, type InputPort } from '../../../engine/graph/declare/ports.ts';
import { PARAMETER_TYPES, type Parameter } from '../../../engine/graph/document/types.ts';
import { parameterTypeFor, portOfParameter } from '../../../engine/graph/values.ts';
import { addParameter, portThrough, removeParameter } from '../edits/parameters.ts';
import { parameterUsers } from '../edits/references.ts';
import { registry } from '../store/declarations.ts';
import { currentGraph, edit, useDocument } from '../store/document.ts';
import { IconButton } from '../ui/Button.tsx';
import { DropdownMenu, type MenuEntry } from '../ui/Menu.tsx';
import { Section } from '../ui/Property.tsx';
import { showParameterDialog } from './ParameterDialog.tsx';
import { keyEntries } from './valueMenu.ts';
import { ValueRow } from './ValueRow.tsx';

/** A parameter has only a type, so it borrows its unit, its slider and its choices from an input it feeds. */
function portFor(parameter: Parameter, user: InputPort | undefined): InputPort {
  if (!user || parameterTypeFor(user) !== parameter.type) return portOfParameter(parameter);
  return {
    ...portThrough(user, parameter),
    label: undefined,
    default: undefined,
    help: parameter.help ?? user.help,
  };
}

function menuOf(name: string, port: InputPort): MenuEntry[] {
  return [
    { label: 'Name, range and help…', icon: Pencil, run: () => showParameterDialog(name) },
    {
      label: 'Delete parameter',
      icon: Trash2,
      run: () => edit('Delete parameter', (graph) => removeParameter(graph, registry, name)),
    },
    ...keyEntries({ kind: 'parameter', name }, port),
  ];
}

function addMenu(): MenuEntry[] {
  return PARAMETER_TYPES.map((type) => ({
    label: wordsOf(type),
    run: () => showParameterDialog(edit('Add parameter', (graph) => addParameter(graph, type))),
  }));
}

export function ParameterList(): ReactNode {
  const parameters = useDocument(({ graph }) => graph.parameters);
  const users = parameterUsers(currentGraph(), registry);
  const names = Object.keys(parameters).sort();
  const add = (
    <DropdownMenu entries={addMenu}>
      <IconButton icon={Plus} label="Add parameter" />
    </DropdownMenu>
  );
  return (
    <Section title="Parameters" actions={add}>
      {names.length === 0 && (
        <p className="inspector-note">
          Choose “Expose as parameter” on any input to gather it here, and to set it from the command line.
        </p>
      )}
      {names.map((name) => {
        const port = portFor(parameters[name], users.get(name)?.[0].port);
        return (
          <ValueRow
            key={name}
            slot={{ kind: 'parameter', name }}
            port={port}
            label={name}
            menu={() => menuOf(name, port)}
          />
        );
      })}
    </Section>
  );
}
