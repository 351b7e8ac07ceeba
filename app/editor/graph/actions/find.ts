import type { Network } from '../../../../engine/graph/document/types.ts';
import { allSets } from '../../../../engine/graph/document/tree.ts';
import { networkAt, nodePath, type NetworkAddress } from '../../edits/network.ts';
import { declarationsOf } from '../../store/declarations.ts';
import { currentGraph } from '../../store/document.ts';
import { openNetwork, reveal } from '../../store/session.ts';
import { categoryColor } from '../../theme/colors.ts';
import { namesOf } from '../model/cards.ts';
import { centerOf } from '../model/geometry.ts';
import { noteKey } from '../model/scene.ts';
import { canvasView, useCanvas, type Choice } from '../state.ts';
import { openSearch } from './adding.ts';
import { selectKeys } from './selection.ts';

/** Every node and note in every set. A black box is searched once, through its first instance. */
function everything(): Choice[] {
  const graph = currentGraph();
  const declarations = declarationsOf(graph);
  const entered = new Set<Network>();
  const visit = (address: NetworkAddress, heading: string): Choice[] => {
    const network = networkAt(graph, address);
    if (!network || entered.has(network)) return [];
    entered.add(network);
    const nodes = network.nodes.map((node): Choice => {
      const { title, subtitle } = namesOf(node, declarations.boxOf(node));
      const texts = Object.values(node.params ?? {}).filter((value) => typeof value === 'string');
      return {
        label: title,
        detail: subtitle,
        heading,
        color: categoryColor(declarations.of(node)?.category ?? ''),
        keywords: [node.id, node.type, ...texts],
        run: () => reveal({ set: address.set, node: nodePath(address, node.id) }),
      };
    });
    const notes = (network.notes ?? []).map(({ id, text }): Choice => ({
      label: 'Note',
      help: text,
      heading,
      run() {
        openNetwork(address);
        selectKeys([noteKey(id)]);
        useCanvas.setState({ revealed: { key: noteKey(id) } });
      },
    }));
    const inside = network.nodes.flatMap((node) => {
      const box = declarations.boxOf(node);
      const instances = [...address.instances, node.id];
      return box ? visit({ set: address.set, instances }, `${heading} › ${namesOf(node, box).title}`) : [];
    });
    return [...nodes, ...notes, ...inside];
  };
  return allSets(graph).flatMap(({ set, path }) => visit({ set: path, instances: [] }, set.label ?? path));
}

export function searchGraph(): void {
  const visible = canvasView()?.visible() ?? [0, 0, 0, 0];
  const at = [centerOf(visible)[0], visible[1]] satisfies [number, number];
  openSearch({ title: 'Find a node', empty: 'The graph has no nodes.', choices: everything, at });
}
