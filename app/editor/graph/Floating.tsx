import { Popover } from 'radix-ui';
import { useMemo, type ComponentProps, type ReactNode } from 'react';

import type { Point } from '../../../engine/graph/document/types.ts';
import { canvasView } from './state.ts';

interface FloatingProps extends ComponentProps<typeof Popover.Content> {
  /** On the sheet. */
  at: Point;
  onClose?: () => void;
}

/** Floats beside a point of the sheet, over the other panels if need be. The caller moves the focus. */
export function Floating({ at, onClose, ...rest }: FloatingProps): ReactNode {
  const anchor = useMemo(() => {
    const getBoundingClientRect = (): DOMRect => new DOMRect(...(canvasView()?.toScreen(at) ?? [0, 0]), 0, 0);
    return { current: { getBoundingClientRect } };
  }, [at]);
  return (
    <Popover.Root open onOpenChange={onClose}>
      <Popover.Anchor virtualRef={anchor} />
      <Popover.Portal>
        <Popover.Content
          collisionPadding={8}
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          {...rest}
        />
      </Popover.Portal>
    </Popover.Root>
  );
}
