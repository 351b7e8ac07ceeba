// What React draws again while a node is dragged, seen through the hook that it offers to its developer tools.
import type { Browser } from '@playwright/test';

import {
  emptyGraph,
  type Graph,
  type GraphNode,
  type Point,
  type Wire,
} from '../../engine/graph/document/types.ts';
import { figure, type Row } from '../report.ts';
import { centerOf, withEditor } from './session.ts';

const NODES = 500;
const CHAIN = 20;
const MOVES = 40;
const DRAGGED = 250;

interface Fiber {
  flags: number;
  stateNode: unknown;
  alternate: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  return: Fiber | null;
}

declare global {
  /** How often each node and wire has rendered, by its id. */
  var renders: Record<string, number>;
}

function countRenders(): void {
  const PERFORMED_WORK = 1;
  const elementOf = (fiber: Fiber | null, next: 'child' | 'return'): Element | undefined => {
    if (!fiber) return undefined;
    return fiber.stateNode instanceof Element ? fiber.stateNode : elementOf(fiber[next], next);
  };
  const visit = (fiber: Fiber): void => {
    if (fiber.flags & PERFORMED_WORK) {
      const element = elementOf(fiber, 'child') ?? elementOf(fiber, 'return');
      const owner =
        element?.closest('.react-flow__node, .react-flow__edge') ??
        element?.querySelector(':scope > .react-flow__edge');
      const id = owner?.getAttribute('data-id');
      if (id) renders[id] = (renders[id] ?? 0) + 1;
    }
    // React shares the children of a fiber that it skipped, with whatever flags they last had.
    if (fiber.child === fiber.alternate?.child) return;
    for (let child = fiber.child; child; child = child.sibling) visit(child);
  };
  globalThis.renders = {};
  Reflect.set(globalThis, '__REACT_DEVTOOLS_GLOBAL_HOOK__', {
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberRoot: (_: number, root: { current: Fiber }) => visit(root.current),
  });
}

function chains(): Graph {
  const nodes: GraphNode[] = [];
  const wires: Wire[] = [];
  const places: Record<string, Point> = {};
  for (let index = 0; index < NODES; index++) {
    const link = index % CHAIN;
    nodes.push({ id: `n${index}`, type: link === 0 ? 'PPass' : link % 2 ? 'Force' : 'Drag' });
    places[`n${index}`] = [link * 240, Math.floor(index / CHAIN) * 120];
    if (link > 0) wires.push([`n${index - 1}.particle`, `n${index}.particle`]);
  }
  return {
    ...emptyGraph(),
    sets: [{ id: 'main', nodes, wires }],
    layout: { sets: { main: { nodes: places } } },
  };
}

export function measureRenders(browser: Browser): Promise<Row[]> {
  return withEditor(browser, chains(), countRenders, async (page) => {
    await page.locator('.graph-canvas').hover({ position: { x: 4, y: 4 } });
    await page.keyboard.press('Shift+Space');
    await page.waitForFunction(() => document.querySelector('.graph-canvas')!.clientHeight > 700);
    const header = page.locator(`[data-card="n${DRAGGED}"] .card-header`);
    await header.hover();
    const [x, y] = await centerOf(header);

    await page.evaluate(() => void (renders = {}));
    const start = performance.now();
    await page.mouse.down();
    await page.mouse.move(x + 2 * MOVES, y + MOVES, { steps: MOVES });
    const milliseconds = (performance.now() - start) / MOVES;
    await page.mouse.up();
    await page.waitForFunction(() => document.title.startsWith('•'));

    const rendered = await page.evaluate(() => Object.keys(renders));
    const own = [`n${DRAGGED}`, `n${DRAGGED}.particle`, `n${DRAGGED + 1}.particle`];
    if (!own.every((id) => rendered.includes(id)))
      throw new Error('The renders of the dragged node were not seen.');
    return [
      {
        measure: `Editor, dragging one of ${NODES} nodes: other nodes and wires that render`,
        value: rendered.length - own.length,
        unit: '',
        target: { atMost: 0 },
        detail: `from press to drop; the node and its two wires do; ${figure(milliseconds)} ms a move`,
      },
    ];
  });
}
