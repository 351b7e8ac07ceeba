import { ArrowDown, ArrowUp } from 'lucide-react';
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
} from 'react';

import { Tooltip } from '../ui/Tooltip.tsx';
import { cellText, widthOf, type Column } from './columns.ts';
import { gearingOf, ROW_HEIGHT, rowsInSight, scrollHeightOf } from './rows.ts';
import type { Sheet, Sorting } from './useSheet.ts';

interface TableProps {
  sheet: Sheet;
  onSort: (column: string) => void;
}

function sortOf(sorted: Sorting | undefined, column: string): 'ascending' | 'descending' | undefined {
  if (sorted?.column !== column) return undefined;
  return sorted.descending ? 'descending' : 'ascending';
}

function classOf({ leads, texts }: Column): string | undefined {
  if (texts) return 'leads text';
  return leads ? 'leads' : undefined;
}

function Cell({ column, particle }: { column: Column; particle: number }): ReactNode {
  const text = cellText(column, particle);
  return (
    <span className={classOf(column)} role="cell" title={column.texts && text}>
      {text}
    </span>
  );
}

export function Table({ sheet: { group, count, columns, sorted }, onSort }: TableProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(0);
  const [scrollTop, setScrollTop] = useState(0);
  const gearing = gearingOf(count, height);

  useEffect(() => {
    const element = scroller.current!;
    const observer = new ResizeObserver(() => setHeight(Math.max(0, element.clientHeight - ROW_HEIGHT)));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  // The wheel and the keys move by rows, however many rows a pixel of the scroll bar stands for.
  const scrollRows = (pixels: number, gearing: number): void =>
    scroller.current!.scrollBy(0, Math.sign(pixels) * Math.max(1, Math.abs(pixels) / gearing));
  useEffect(() => {
    const element = scroller.current!;
    const onWheel = (event: WheelEvent): void => {
      if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
      event.preventDefault();
      scrollRows(event.deltaY, gearing);
    };
    if (gearing > 1) element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [gearing]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const all = count * ROW_HEIGHT;
    const down = {
      ArrowDown: ROW_HEIGHT,
      ArrowUp: -ROW_HEIGHT,
      PageDown: height,
      PageUp: -height,
      End: all,
      Home: -all,
    }[event.key];
    const right = { ArrowRight: 80, ArrowLeft: -80 }[event.key];
    if (down) scrollRows(down, gearing);
    if (right) scroller.current!.scrollBy(right, 0);
    if (down ?? right) event.preventDefault();
  };

  const { first, end, hidden } = rowsInSight(count, height, scrollTop);
  const rows = Array.from({ length: end - first }, (_, index) => first + index);
  const widths = useMemo(() => columns.map((column) => `${widthOf(column)}px`), [columns]);
  const style = { '--columns': `68px ${widths.join(' ')}`, '--row': `${ROW_HEIGHT}px` } as CSSProperties;
  return (
    <div
      ref={scroller}
      className="sheet"
      style={style}
      role="table"
      aria-label={`Particles of ${group}`}
      aria-rowcount={count + 1}
      tabIndex={0}
      data-panel-focus
      onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div className="sheet-length" style={{ height: scrollHeightOf(count) + ROW_HEIGHT }}>
        <div className="sheet-window" style={{ maxHeight: height + ROW_HEIGHT }}>
          <div className="sheet-row sheet-header" role="row" aria-rowindex={1}>
            <span role="columnheader">Row</span>
            {columns.map((column) => {
              const { name, help } = column;
              const sort = sortOf(sorted, name);
              return (
                <span key={name} className={classOf(column)} role="columnheader" aria-sort={sort}>
                  <Tooltip content={help ?? 'A channel of this graph.'}>
                    <button type="button" onClick={() => onSort(name)}>
                      {sort && (sort === 'ascending' ? <ArrowUp /> : <ArrowDown />)}
                      {name}
                    </button>
                  </Tooltip>
                </span>
              );
            })}
          </div>
          <div role="rowgroup" style={{ marginTop: -Math.round(hidden) }}>
            {rows.map((row) => (
              <div
                key={row}
                className={row % 2 ? 'sheet-row odd' : 'sheet-row'}
                role="row"
                aria-rowindex={row + 2}
              >
                <span role="rowheader">{row + 1}</span>
                {columns.map((column) => (
                  <Cell key={column.name} column={column} particle={sorted?.order[row] ?? row} />
                ))}
              </div>
            ))}
          </div>
        </div>
      </div>
    </div>
  );
}
