import './Button.css';

import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

import { commandById, runCommand } from '../commands/registry.ts';
import { Tooltip } from './Tooltip.tsx';

interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'plain' | 'primary' | 'quiet';
  icon?: LucideIcon;
}

export function Button({ variant = 'plain', icon: Icon, className = '', ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button button-${variant} ${className}`} {...rest}>
      {Icon && <Icon />}
      {rest.children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  /** Its tooltip, and its name for screen readers. */
  label: string;
  keys?: string;
  /** Makes it a toggle. */
  pressed?: boolean;
}

export function IconButton(props: IconButtonProps): ReactNode {
  const { icon: Icon, label, keys, pressed, className = '', ...rest } = props;
  return (
    <Tooltip content={label} keys={keys}>
      <button
        type="button"
        className={`icon-button ${className}`}
        aria-label={label}
        aria-pressed={pressed}
        {...rest}
      >
        <Icon />
      </button>
    </Tooltip>
  );
}

/** The button of a command that has an icon. The caller says when it is `pressed` or `disabled`. */
export function CommandButton({
  command,
  ...rest
}: { command: string } & Partial<IconButtonProps>): ReactNode {
  const { icon, label, keys } = commandById(command);
  return (
    <IconButton icon={icon!} label={label} keys={keys?.[0]} onClick={() => runCommand(command)} {...rest} />
  );
}
