import type { FlatNode } from '../graph/compile/flatten.ts';
import type { Keyed, PlainValue } from '../graph/document/types.ts';
import { samplerOf } from '../graph/values.ts';

/** The values of a plan's unwired inputs. Kernels outlive an edit of these, and find them here by name. */
export class Parameters {
  private readonly nodes: Map<string, FlatNode>;
  private readonly samplers = new Map<string, Map<string, (frame: number) => number[]>>();

  constructor(nodes: readonly FlatNode[]) {
    this.nodes = new Map(nodes.map((node) => [node.key, node]));
    for (const { key } of nodes) this.samplers.set(key, new Map());
  }

  node(key: string): FlatNode {
    return this.nodes.get(key)!;
  }

  value(key: string, port: string): PlainValue | Keyed {
    return this.node(key).values.get(port)!;
  }

  sample(key: string, port: string, frame: number): number[] {
    const samplers = this.samplers.get(key)!;
    if (!samplers.has(port))
      samplers.set(port, samplerOf(this.node(key).definition.inputs[port], this.value(key, port)));
    return samplers.get(port)!(frame);
  }
}
