import type { Registry } from '../../../../engine/graph/declare/registry.ts';
import type { Graph } from '../../../../engine/graph/document/types.ts';
import { LIMITS } from '../../../../engine/limits.ts';
import type { OutputAddress } from '../../../../workers/protocol.ts';
import { networkAt, nodePath, type NetworkAddress } from '../../edits/network.ts';
import { BOX_INPUTS, BOX_OUTPUTS, nodeOf, portOf, sheetAt } from '../edits/sheet.ts';

/** The real output that feeds an input, past any dots and in and out of black boxes. */
export function outputFeeding(
  graph: Graph,
  registry: Registry,
  start: NetworkAddress,
  input: string,
): OutputAddress | undefined {
  let address = start;
  let to = input;
  for (let hops = 0; hops < 2 * LIMITS.nesting && networkAt(graph, address); hops++) {
    const sheet = sheetAt(graph, address, registry);
    const wire = sheet.wires().find((other) => other[1] === to);
    const from = wire && sheet.wiring().origin(wire[0]);
    if (from === undefined) return undefined;
    const [id, port] = [nodeOf(from), portOf(from)];
    const { set, instances } = address;
    if (id === BOX_INPUTS) {
      address = { set, instances: instances.slice(0, -1) };
      to = `${instances.at(-1)}.${port}`;
    } else if (networkAt(graph, { set, instances: [...instances, id] })) {
      address = { set, instances: [...instances, id] };
      to = `${BOX_OUTPUTS}.${port}`;
    } else return { set, node: nodePath(address, id), port };
  }
  return undefined;
}
