import { idFault } from '../../../engine/graph/document/schema.ts';
import { SpindriftError } from '../../../engine/problem.ts';

/** Why something cannot be given this name among the others of its kind. */
export function nameFault(name: string, taken: readonly string[]): string | undefined {
  return idFault(name) ?? (taken.includes(name) ? `The name "${name}" is taken.` : undefined);
}

export function checkName(name: string, taken: readonly string[]): void {
  const fault = nameFault(name, taken);
  if (fault) throw new SpindriftError(fault);
}

/** Leaves out what is empty or off, so that turning a thing on and off again leaves the file as it was. */
export function setOptional<Holder, Name extends keyof Holder>(
  holder: Holder,
  name: Name,
  value: Holder[Name],
): void {
  if (value === undefined || value === false || value === '') delete holder[name];
  else holder[name] = value;
}
