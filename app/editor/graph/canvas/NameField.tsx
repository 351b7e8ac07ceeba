import type { ComponentProps, ReactNode } from 'react';

import { TextField } from '../../ui/TextField.tsx';
import { useCanvas } from '../state.ts';

type NameFieldProps = Pick<ComponentProps<typeof TextField>, 'label' | 'value' | 'multiline' | 'onChange'>;

/** Stands in for a name or a note's text while it is being typed. */
export function NameField(props: NameFieldProps): ReactNode {
  return (
    <div className="name-field nodrag nopan nowheel" onDoubleClick={(event) => event.stopPropagation()}>
      <TextField {...props} autoFocus onDone={() => useCanvas.setState({ renaming: undefined })} />
    </div>
  );
}
