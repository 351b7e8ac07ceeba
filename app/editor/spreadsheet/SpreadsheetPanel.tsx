import './Spreadsheet.css';

import { useEffect, useState, type ReactNode } from 'react';

import { counted } from '../../../engine/count.ts';
import { allGroupIds } from '../../../engine/graph/document/tree.ts';
import { DEFAULT_GROUP_COLOR } from '../../../engine/graph/document/types.ts';
import { useDocument } from '../store/document.ts';
import { useEngine, type EngineState } from '../store/engine.ts';
import { useSession } from '../store/session.ts';
import { Select } from '../ui/Select.tsx';
import { Table } from './Table.tsx';
import { useSheet, type Sorting } from './useSheet.ts';

function largestGroup({ summary }: EngineState): string | undefined {
  const groups = summary?.groups.filter(({ count }) => count > 0) ?? [];
  return groups.toSorted((a, b) => b.count - a.count).at(0)?.id;
}

/** Ascending, then descending, then as the engine has them. */
function nextSorting(sorting: Sorting | undefined, column: string): Sorting | undefined {
  if (sorting?.column !== column) return { column, descending: false };
  return sorting.descending ? undefined : { column, descending: true };
}

export function SpreadsheetPanel(): ReactNode {
  const groups = useDocument(({ graph }) => graph.groups);
  const selected = useSession(({ selection }) => (selection.kind === 'group' ? selection.id : undefined));
  const largest = useEngine(largestGroup);
  const [chosen, setChosen] = useState(selected);
  const [sorting, setSorting] = useState<Sorting>();
  const ids = allGroupIds({ groups });
  const isKnown = chosen !== undefined && ids.includes(chosen);
  const group = isKnown ? chosen : largest;
  const sheet = useSheet(group, sorting);

  useEffect(() => {
    if (selected !== undefined) setChosen(selected);
  }, [selected]);
  // It opens on the largest group, and then stays there when another outgrows it.
  useEffect(() => {
    if (!isKnown && largest !== undefined) setChosen(largest);
  }, [isKnown, largest]);

  const colorOf = (id: string): string =>
    groups.find((other) => other.id === id)?.color ?? DEFAULT_GROUP_COLOR;
  const options = ids.map((id) => ({ value: id, label: id, color: colorOf(id) }));
  return (
    <>
      <div className="toolbar sheet-toolbar">
        <Select label="Group" value={group} options={options} placeholder="Group" onChange={setChosen} />
        {sheet && (
          <span className="muted">{`${counted(sheet.count, 'particle')} at frame ${sheet.frame}`}</span>
        )}
      </div>
      {sheet && sheet.count > 0 ? (
        <Table sheet={sheet} onSort={(column) => setSorting(nextSorting(sorting, column))} />
      ) : (
        <p className="empty-state">
          {group === undefined && 'There are no particles at this frame.'}
          {sheet && `"${group}" has no particles of its own at this frame.`}
        </p>
      )}
    </>
  );
}
