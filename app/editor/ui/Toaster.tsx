import './Toaster.css';

import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import { Toast } from 'radix-ui';
import type { ReactNode } from 'react';

import { Button } from './Button.tsx';
import { dismissToast, useToasts } from './toasts.ts';

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };
const MILLISECONDS = { info: 3500, warning: 8000, error: 20_000 };

export function Toaster(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  return (
    <Toast.Provider swipeThreshold={Infinity}>
      {toasts.map(({ id, title, detail, tone = 'info', actions }) => {
        const Icon = ICONS[tone];
        return (
          <Toast.Root
            key={id}
            className={`toast floating toast-${tone}`}
            duration={actions ? Infinity : MILLISECONDS[tone]}
            onOpenChange={() => dismissToast(id)}
            onEscapeKeyDown={(event) => actions && event.preventDefault()}
          >
            <Icon />
            <div className="toast-body">
              <Toast.Title className="toast-title">{title}</Toast.Title>
              {detail && <Toast.Description className="toast-detail">{detail}</Toast.Description>}
              {actions && (
                <div className="toast-actions">
                  {actions.map(({ label, run }, index) => (
                    <Toast.Action key={label} altText={label} asChild>
                      <Button variant={index === 0 ? 'primary' : 'plain'} onClick={run}>
                        {label}
                      </Button>
                    </Toast.Action>
                  ))}
                </div>
              )}
            </div>
            <Toast.Close className="icon-button" aria-label="Dismiss">
              <X />
            </Toast.Close>
          </Toast.Root>
        );
      })}
      <Toast.Viewport className="toaster" />
    </Toast.Provider>
  );
}
