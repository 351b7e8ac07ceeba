import { withBodies, type Expression, type Kernel, type Statement } from '../ir.ts';

/** Moves what is the same for all elements into the setup. No operation traps, so any branch may be left. */
export function hoistUniforms(kernel: Kernel): Kernel {
  const setup = new Set<Expression>(kernel.setup);
  const sift = (statements: readonly Statement[]): Statement[] =>
    statements.flatMap((statement) => {
      const isUniform =
        statement.kind === 'constant' ||
        statement.kind === 'uniform' ||
        (statement.kind === 'operation' && statement.args.every((arg) => setup.has(arg)));
      if (!isUniform) return [withBodies(statement, sift)];
      setup.add(statement);
      return [];
    });
  const body = sift(kernel.body);
  return { ...kernel, setup: [...setup], body };
}
