import { LogIn, X } from 'lucide-react';
import type { ReactNode } from 'react';

import type { BlackBox } from '../../../engine/graph/document/types.ts';
import { attempt, runCommand } from '../commands/registry.ts';
import { blackBoxAt } from '../edits/network.ts';
import { registry } from '../store/declarations.ts';
import { edit, useDocument } from '../store/document.ts';
import { selectedNodeIds, useSession } from '../store/session.ts';
import { IconButton } from '../ui/Button.tsx';
import { Property, Section } from '../ui/Property.tsx';
import { TextField } from '../ui/TextField.tsx';
import { removeExposed, renameBox, renameExposed, setBoxHelp } from './edits/boxes.ts';
import { Sheet } from './edits/sheet.ts';

function editBox(label: string, { id }: BlackBox, recipe: (sheet: Sheet) => void): void {
  void attempt(label, () => edit(label, (graph) => recipe(new Sheet(graph, { box: id }, registry))));
}

function ExposedPorts({ box, side }: { box: BlackBox; side: 'inputs' | 'outputs' }): ReactNode {
  const kind = side === 'inputs' ? 'Input' : 'Output';
  return box[side].map((port) => (
    <Property
      key={port.id}
      label={kind}
      help={'to' in port ? `Feeds ${port.to.join(', ')}.` : `Comes from ${port.from}.`}
      actions={
        <IconButton
          icon={X}
          label={`Remove ${kind.toLowerCase()} ${port.id}`}
          onClick={() => editBox('Remove port', box, (sheet) => removeExposed(sheet, side, port.id))}
        />
      }
    >
      <TextField
        label={`Name of ${kind.toLowerCase()} ${port.id}`}
        value={port.id}
        onChange={(name) => editBox('Rename port', box, (sheet) => renameExposed(sheet, side, port.id, name))}
      />
    </Property>
  ));
}

/** For the inspector: the selected black box, or the open one while no node is selected. */
export function BlackBoxSection(): ReactNode {
  const address = useSession((state) => state.network);
  const selected = useSession(selectedNodeIds).slice(-1);
  const box = useDocument(
    ({ graph }) =>
      address && blackBoxAt(graph, { ...address, instances: [...address.instances, ...selected] }),
  );
  if (!box) return undefined;
  const enter = <IconButton icon={LogIn} label="Enter black box" onClick={() => runCommand('graph.enter')} />;
  return (
    <Section title="Black box" actions={selected.length > 0 && enter}>
      <Property
        label="Box name"
        help="What the box is called in the node search. All its instances share it."
      >
        <TextField
          label="Box name"
          value={box.label ?? ''}
          placeholder={box.id}
          onChange={(name) => editBox('Rename', box, (sheet) => renameBox(sheet, box.id, name))}
        />
      </Property>
      <Property label="Help" help="What the box does, for the node search.">
        <TextField
          label="Box help"
          multiline
          value={box.help ?? ''}
          onChange={(help) => editBox('Edit help', box, (sheet) => setBoxHelp(sheet, help))}
        />
      </Property>
      <ExposedPorts box={box} side="inputs" />
      <ExposedPorts box={box} side="outputs" />
    </Section>
  );
}
