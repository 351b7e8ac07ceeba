import { freeId } from '../../edits/network.ts';

/** A free id like `wanted`, which is then added to `taken`. */
export function claimId(wanted: string, taken: Set<string>): string {
  const id = taken.has(wanted) ? freeId(wanted, taken) : wanted;
  taken.add(id);
  return id;
}

export function idsOf(members: readonly { id: string }[] | undefined): Set<string> {
  return new Set(members?.map(({ id }) => id));
}

/** The id that a new node of this type starts from: `flowEmitter` for `FlowEmitter`. */
export function idForType(type: string): string {
  return type.charAt(0).toLowerCase() + type.slice(1);
}
