import './Property.css';

import { ChevronRight, RotateCcw } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';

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

/** A heading that folds away the properties under it. Radix's would force a layout for each one that is shown. */
export function Section({ title, actions, children }: SectionProps): ReactNode {
  const [isOpen, setOpen] = useState(true);
  return (
    <div className="section">
      <div className="section-header">
        <button
          type="button"
          className="section-title"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <ChevronRight />
          <span className="truncate">{title}</span>
        </button>
        {actions}
      </div>
      <div className="section-body" hidden={!isOpen}>
        {children}
      </div>
    </div>
  );
}
