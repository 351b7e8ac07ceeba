import './Dialog.css';

import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';

interface DialogProps {
  title: string;
  /** Leaves the title to screen readers, and the whole box to the children. */
  bare?: boolean;
  className?: string;
  /** The buttons at its foot. */
  footer?: ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, bare, className = '', footer, onClose, children }: DialogProps): ReactNode {
  return (
    <Primitive.Root open onOpenChange={() => onClose()}>
      <Primitive.Portal>
        <Primitive.Overlay className="dialog-overlay" />
        <Primitive.Content
          className={`dialog floating ${className}`}
          aria-describedby={undefined}
          onKeyDown={(event) => {
            // Radix listens for this only from a later render on, and a quick Escape comes before that.
            if (event.key === 'Escape' && !event.defaultPrevented && !event.nativeEvent.isComposing)
              onClose();
          }}
          onInteractOutside={(event) => {
            if ((event.target as Element).closest('.toaster')) event.preventDefault();
          }}
        >
          <Primitive.Title className={bare ? 'visually-hidden' : 'dialog-title'}>{title}</Primitive.Title>
          {bare ? children : <div className="dialog-body">{children}</div>}
          {footer && <footer className="dialog-footer">{footer}</footer>}
          {!bare && (
            <Primitive.Close className="icon-button dialog-close" aria-label="Close">
              <X />
            </Primitive.Close>
          )}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
