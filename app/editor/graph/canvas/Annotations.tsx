// Notes and frames.
import './Annotations.css';

import { NodeResizer, type NodeProps } from '@xyflow/react';
import type { CSSProperties, PointerEvent, ReactNode } from 'react';

import { rename } from '../actions/items.ts';
import { drop, resizeTo } from '../actions/moving.ts';
import { frameKey, noteKey, type ItemKey } from '../model/scene.ts';
import { useCanvas } from '../state.ts';
import type { FrameNode, NoteNode } from './flow.ts';
import { NameField } from './NameField.tsx';

function Resizer({ item }: { item: ItemKey }): ReactNode {
  return (
    <NodeResizer
      minWidth={96}
      minHeight={40}
      onResize={(_, { x, y, width, height }) => resizeTo(item, [x, y, width, height])}
      onResizeEnd={() => drop('Resize')}
    />
  );
}

/** React Flow zooms on every turn of the wheel that is not over this class, so a long note could not scroll. */
function claimWheel({ currentTarget: text }: PointerEvent): void {
  text.classList.toggle('nowheel', text.scrollHeight > text.clientHeight + 1);
}

export function NoteView({ data: { note }, selected }: NodeProps<NoteNode>): ReactNode {
  const key = noteKey(note.id);
  const isEditing = useCanvas(({ renaming }) => renaming === key);
  return (
    <div className="note">
      {isEditing ? (
        <NameField label="Note text" multiline value={note.text} onChange={(text) => rename(key, text)} />
      ) : (
        <p className={note.text ? undefined : 'muted'} onPointerEnter={claimWheel}>
          {note.text || 'Double-click to write.'}
        </p>
      )}
      {selected && <Resizer item={key} />}
    </div>
  );
}

export function FrameView({ data: { frame }, selected }: NodeProps<FrameNode>): ReactNode {
  const key = frameKey(frame.id);
  const isRenaming = useCanvas(({ renaming }) => renaming === key);
  return (
    <div className="frame" style={{ '--frame': frame.color } as CSSProperties}>
      <header>
        {isRenaming ? (
          <NameField label="Frame name" value={frame.label} onChange={(text) => rename(key, text)} />
        ) : (
          <span className="truncate">{frame.label}</span>
        )}
      </header>
      {selected && <Resizer item={key} />}
    </div>
  );
}
