import {
  bodiesOf,
  isExpression,
  withBodies,
  writtenBy,
  type Kernel,
  type Label,
  type Statement,
  type Variable,
} from '../ir.ts';

const OBSERVABLE: readonly Statement['kind'][] = ['store', 'scatter', 'storeBit', 'append', 'fail'];

function addTo<Key>(lists: Map<Key, Statement[]>, key: Key, statement: Statement): void {
  if (!lists.get(key)?.push(statement)) lists.set(key, [statement]);
}

/** Keeps only what a store, a queue or a failure depends on. An unguarded loop that nothing depends on goes too. */
export function removeDeadCode(kernel: Kernel): Kernel {
  const parents = new Map<Statement, Statement>();
  const writers = new Map<Variable, Statement[]>();
  const exits = new Map<Label, Statement[]>();
  const live = new Set<Statement>();

  const survey = (statements: readonly Statement[], parent?: Statement): void => {
    for (const statement of statements) {
      if (parent) parents.set(statement, parent);
      if (isExpression(statement)) continue;
      if (OBSERVABLE.includes(statement.kind)) live.add(statement);
      if (statement.kind === 'block' && statement.guarded) live.add(statement);
      if (statement.kind === 'exit') addTo(exits, statement.label, statement);
      for (const variable of writtenBy(statement)) addTo(writers, variable, statement);
      for (const body of bodiesOf(statement)) survey(body, statement);
    }
  };
  survey(kernel.body);

  // A set's iterator also visits what is added on the way.
  for (const statement of live) {
    const parent = parents.get(statement);
    if (parent) live.add(parent);
    for (const arg of statement.args) live.add(arg);
    if (statement.kind === 'block') exits.get(statement.label)?.forEach((exit) => live.add(exit));
    if (statement.kind === 'read') {
      writers.get(statement.variable)?.forEach((writer) => live.add(writer));
      writers.delete(statement.variable);
    }
  }

  const prune = (statements: readonly Statement[]): Statement[] =>
    statements.filter((statement) => live.has(statement)).map((statement) => withBodies(statement, prune));
  return { ...kernel, setup: kernel.setup.filter((value) => live.has(value)), body: prune(kernel.body) };
}
