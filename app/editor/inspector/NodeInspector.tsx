import { PowerOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';

import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { splitEndpoint } from '../../../engine/graph/document/tree.ts';
import { REROUTE, type Graph, type GraphNode } from '../../../engine/graph/document/types.ts';
import { networkAt, nodePath, type NetworkAddress } from '../edits/network.ts';
import { isWithin } from '../edits/sets.ts';
import { renameNode, toggleBypass } from '../graph/edits/nodes.ts';
import { sheetAt } from '../graph/edits/sheet.ts';
import { namesOf } from '../graph/model/cards.ts';
import { registry, useDeclarations } from '../store/declarations.ts';
import { edit, useDocument } from '../store/document.ts';
import { categoryColor } from '../theme/colors.ts';
import { IconButton } from '../ui/Button.tsx';
import { TextField } from '../ui/TextField.tsx';
import { Heading } from './Heading.tsx';
import { InputList } from './InputList.tsx';

export function NodeInspector({ network, id }: { network: NetworkAddress; id: string }): ReactNode {
  const nodeIn = (graph: Graph): GraphNode | undefined =>
    networkAt(graph, network)?.nodes.find((node) => node.id === id);
  const node = useDocument(({ graph }) => nodeIn(graph));
  const wires = useDocument(
    useShallow(({ graph }) => {
      const incoming = networkAt(graph, network)?.wires.filter(([, to]) => to.startsWith(`${id}.`)) ?? [];
      return Object.fromEntries(incoming.map(([from, to]) => [splitEndpoint(to).port, from]));
    }),
  );
  const declarations = useDeclarations();
  if (!node) return undefined;
  const declaration = declarations.of(node);
  const box = declarations.boxOf(node);
  const path = nodePath(network, id);

  return (
    <>
      <Heading
        kind={box?.label ?? wordsOf(box?.id ?? node.type)}
        color={declaration && categoryColor(declaration.category)}
        help={declaration?.help}
        owns={(problem) => problem.set === network.set && isWithin(problem.node ?? '', path)}
      >
        <TextField
          label="Name"
          value={namesOf(node, box).title}
          onChange={(label) =>
            edit('Rename node', (graph) => renameNode(sheetAt(graph, network, registry), id, label))
          }
        />
        {node.type !== REROUTE && (
          <IconButton
            icon={PowerOff}
            label="Bypass node"
            pressed={node.bypass === true}
            onClick={() =>
              edit('Bypass node', (graph) => toggleBypass(sheetAt(graph, network, registry), [id]))
            }
          />
        )}
      </Heading>
      {node.type !== REROUTE && (
        <InputList
          inputs={declaration?.inputs}
          params={node.params}
          wires={wires}
          slotOf={(name) => ({ kind: 'node', network, id, name })}
        />
      )}
    </>
  );
}
