import './fields.css';

import { useRef, useState, type ChangeEvent, type KeyboardEvent, type ReactNode } from 'react';

import { toast } from './toasts.ts';

interface TextFieldProps {
  /** Its name for screen readers. */
  label: string;
  value: string;
  placeholder?: string;
  multiline?: boolean;
  autoFocus?: boolean;
  /** Why a text cannot be taken, if it cannot. */
  fault?: (text: string) => string | undefined;
  /** On Enter or on leaving the field, if the text has changed. Escape takes the typing back. */
  onChange: (text: string) => void;
  onDone?: () => void;
}

type Field = HTMLInputElement | HTMLTextAreaElement;

/** Takes the focus out of a field but keeps it in the panel or dialog, whose keys then work again. */
export function leaveField(field: HTMLElement): void {
  const around = field.parentElement?.closest<HTMLElement>('[tabindex]');
  if (around) around.focus({ preventScroll: true });
  else field.blur();
}

export function TextField(props: TextFieldProps): ReactNode {
  const { label, value, multiline, fault, onChange, onDone, ...rest } = props;
  const [typed, setTyped] = useState<string>();
  const isCancelled = useRef(false);
  const refusal = typed === undefined || typed === value ? undefined : fault?.(typed);

  const onBlur = (): void => {
    if (!isCancelled.current && typed !== undefined && typed !== value) {
      if (refusal) toast({ title: `${label} was not changed`, detail: refusal, tone: 'warning' });
      else onChange(typed);
    }
    isCancelled.current = false;
    setTyped(undefined);
    onDone?.();
  };
  const onKeyDown = (event: KeyboardEvent<Field>): void => {
    isCancelled.current = event.key === 'Escape';
    const isEntered = event.key === 'Enter' && !event.nativeEvent.isComposing && !event.shiftKey;
    if (!isCancelled.current && !isEntered) return;
    event.preventDefault();
    leaveField(event.currentTarget);
  };

  const Tag = multiline ? 'textarea' : 'input';
  return (
    <Tag
      className="field text-field"
      aria-label={label}
      aria-invalid={refusal !== undefined}
      spellCheck={false}
      autoComplete="off"
      value={typed ?? value}
      onChange={(event: ChangeEvent<Field>) => setTyped(event.target.value)}
      onFocus={(event: { target: Field }) => rest.autoFocus && event.target.select()}
      onBlur={onBlur}
      onKeyDown={onKeyDown}
      {...rest}
    />
  );
}
