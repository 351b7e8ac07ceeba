import type { Kernel } from '../ir.ts';
import { removeDeadCode } from './dead-code.ts';
import { hoistUniforms } from './hoist.ts';
import { simplify } from './simplify.ts';

/** Gives a kernel with the same results, bit for bit, that does less work. */
export function optimize(kernel: Kernel): Kernel {
  return hoistUniforms(removeDeadCode(simplify(kernel)));
}
