import './keys.css';

import { Minus, Plus } from 'lucide-react';
import type { ReactNode } from 'react';

import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { interpolated, INTERPOLATIONS } from '../edits/keys.ts';
import { KeyValueControl } from '../inspector/controls/KeyValueControl.tsx';
import { IconButton } from '../ui/Button.tsx';
import { NumberField } from '../ui/NumberField.tsx';
import { Select } from '../ui/Select.tsx';
import { addKey, changeKey, removeKey, type KeyEditor } from './editing.ts';

const OPTIONS = INTERPOLATIONS.map((value) => ({ value, label: wordsOf(value) }));

/** The selected key, in numbers. */
export function KeyFields({ editor }: { editor: KeyEditor }): ReactNode {
  const { label, port, keys, selected, spacing, onChange } = editor;
  const key = keys[selected];
  const isFrame = spacing === 1;
  const neighbor = keys[selected + 1] ?? keys[selected - 1];
  return (
    <div className="key-fields" data-type={port.type}>
      <NumberField
        label={`${label} key ${isFrame ? 'frame' : 'position'}`}
        value={key[0]}
        integer={isFrame}
        unit={isFrame ? 'frame' : undefined}
        onChange={(at) => changeKey(editor, selected, at)}
      />
      <KeyValueControl
        label={`${label} key value`}
        port={port}
        value={key[1]}
        onChange={(value) => changeKey(editor, selected, key[0], value)}
      />
      {port.type !== 'bool' && port.type !== 'choice' && (
        <Select
          label={`${label} key interpolation`}
          value={key[2] ?? 'linear'}
          options={OPTIONS}
          onChange={(interpolation) => onChange(keys.with(selected, interpolated(key, interpolation)))}
        />
      )}
      <IconButton
        icon={Plus}
        label="Add a key"
        onClick={() => addKey(editor, neighbor ? (key[0] + neighbor[0]) / 2 : key[0] + (isFrame ? 10 : 0.5))}
      />
      <IconButton
        icon={Minus}
        label="Remove this key"
        disabled={keys.length === 1}
        onClick={() => removeKey(editor, selected)}
      />
    </div>
  );
}
