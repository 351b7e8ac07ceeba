// One tooltip serves the whole page. An inspector has a hundred things with help, and a Radix tooltip for
// each of them made selecting a node slow.
import './Tooltip.css';

import { Slot, Tooltip as Primitive } from 'radix-ui';
import {
  useEffect,
  useId,
  type FocusEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { create } from 'zustand';

import { describeKeys } from '../commands/keys.ts';

interface Help {
  content: ReactNode;
  keys?: string;
  side?: 'top' | 'right' | 'bottom' | 'left';
}

const DELAY_MILLISECONDS = 500;
/** Help that follows other help this closely comes at once. */
const BROWSING_MILLISECONDS = 300;

const useTooltip = create<{ shown?: Help & { bounds: DOMRect } }>(() => ({}));

let owner: string | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let hiddenAt = -Infinity;

function hide(): void {
  clearTimeout(timer);
  if (!useTooltip.getState().shown) return;
  hiddenAt = performance.now();
  useTooltip.setState({ shown: undefined });
}

function show(id: string, element: Element, help: Help): void {
  hide();
  owner = id;
  timer = setTimeout(
    () => useTooltip.setState({ shown: { ...help, bounds: element.getBoundingClientRect() } }),
    performance.now() - hiddenAt < BROWSING_MILLISECONDS ? 0 : DELAY_MILLISECONDS,
  );
}

export function Tooltip({ children, ...help }: Help & { children: ReactElement }): ReactNode {
  const id = useId();
  useEffect(() => () => void (owner === id && hide()), [id]);
  return (
    <Slot.Root
      onPointerEnter={(event: PointerEvent) => event.buttons === 0 && show(id, event.currentTarget, help)}
      // A menu hands the focus back to its button as it closes, which is no wish for help.
      onFocus={({ currentTarget }: FocusEvent) =>
        currentTarget.matches(':focus-visible') && show(id, currentTarget, help)
      }
      onPointerLeave={hide}
      onPointerDownCapture={hide}
      onKeyDownCapture={hide}
      onBlur={() => owner === id && hide()}
    >
      {children}
    </Slot.Root>
  );
}

export function TooltipLayer(): ReactNode {
  const shown = useTooltip((state) => state.shown);
  if (!shown) return undefined;
  const { content, keys, side = 'bottom', bounds } = shown;
  const { left, top, width, height } = bounds;
  return (
    <Primitive.Provider key={`${left} ${top}`} disableHoverableContent>
      <Primitive.Root open onOpenChange={hide}>
        <Primitive.Trigger asChild>
          <span className="tooltip-anchor" style={{ left, top, width, height }} />
        </Primitive.Trigger>
        <Primitive.Portal>
          <Primitive.Content className="tooltip" side={side} sideOffset={6} collisionPadding={8}>
            {content} {keys && <kbd>{describeKeys(keys)}</kbd>}
          </Primitive.Content>
        </Primitive.Portal>
      </Primitive.Root>
    </Primitive.Provider>
  );
}
