import './Property.css';

import { ChevronRight } from 'lucide-react';
import { Collapsible } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';

import { Tooltip } from './Tooltip.tsx';

interface PropertyProps extends ComponentProps<'div'> {
  label: string;
  /** Shown while the pointer rests on the label. */
  help: ReactNode;
  /** Small buttons after the control. */
  actions?: ReactNode;
  /** Puts the control under the label, at full width. */
  wide?: boolean;
}

/** One labelled line of a form. */
export function Property({ label, help, actions, wide, children, ...rest }: PropertyProps): ReactNode {
  return (
    <div className={wide ? 'property property-wide' : 'property'} {...rest}>
      <Tooltip content={help} side="left">
        <span className="property-label truncate">{label}</span>
      </Tooltip>
      <div className="property-control">{children}</div>
      <div className="property-actions">{actions}</div>
    </div>
  );
}

interface SectionProps {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}

/** A heading that folds away the properties under it. */
export function Section({ title, actions, children }: SectionProps): ReactNode {
  return (
    <Collapsible.Root className="section" defaultOpen>
      <div className="section-header">
        <Collapsible.Trigger className="section-title">
          <ChevronRight />
          <span className="truncate">{title}</span>
        </Collapsible.Trigger>
        {actions}
      </div>
      <Collapsible.Content className="section-body">{children}</Collapsible.Content>
    </Collapsible.Root>
  );
}
