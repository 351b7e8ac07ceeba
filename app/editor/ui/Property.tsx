import './Property.css';

import { ChevronRight, RotateCcw } from 'lucide-react';
import { Collapsible } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';

import { IconButton } from './Button.tsx';
import { Tooltip } from './Tooltip.tsx';

interface PropertyProps extends ComponentProps<'div'> {
  label: string;
  /** For a control that has no room to show it. */
  unit?: string;
  /** Shown while the pointer rests on the label. */
  help: ReactNode;
  /** Small buttons after the control. */
  actions?: ReactNode;
  /** Shows a button that puts the value back to its default. */
  onReset?: () => void;
  /** Puts the control under the label, at full width. */
  wide?: boolean;
}

/** One labelled line of a form. */
export function Property({
  label,
  unit,
  help,
  actions,
  onReset,
  wide,
  children,
  ...rest
}: PropertyProps): ReactNode {
  return (
    <div className={wide ? 'property property-wide' : 'property'} {...rest}>
      <div className="property-label">
        <Tooltip content={help} side="left">
          <span className="truncate spacer">
            {label} {unit && <small>{unit}</small>}
          </span>
        </Tooltip>
        {onReset && <IconButton icon={RotateCcw} label={`Reset ${label}`} onClick={onReset} />}
      </div>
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
