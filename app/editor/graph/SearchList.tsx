import './SearchList.css';

import { Command } from 'cmdk';
import { Check, Search as SearchIcon } from 'lucide-react';
import { Fragment, useDeferredValue, useMemo, useState, type ReactNode } from 'react';

import { formatCount } from '../../../engine/count.ts';
import { attempt } from '../commands/registry.ts';
import { Floating } from './Floating.tsx';
import { rank } from './ranking.ts';
import { canvasView, useCanvas, type Choice, type Search } from './state.ts';

const MOST_LISTED = 200;
/** Enough to fill the list's box. The others are rendered after these, without holding up the page. */
const FIRST_LISTED = 14;

/** A choice may open the next search, whose taking the focus must not close that one too. */
function close(search: Search): void {
  if (useCanvas.getState().search === search) useCanvas.setState({ search: undefined });
}

function Row({ choice, showsHeading }: { choice: Choice; showsHeading: boolean }): ReactNode {
  const { label, detail, help, heading, color, checked } = choice;
  return (
    <>
      <span className="search-mark" style={{ background: color }} />
      <span className="search-label truncate">{label}</span>
      <span className="search-detail truncate">
        {[detail, showsHeading && heading].filter(Boolean).join(' · ')}
      </span>
      {checked !== undefined && (
        <span className="search-tick">{checked && <Check role="img" aria-label="Shown" />}</span>
      )}
      {help && <span className="search-help">{help}</span>}
    </>
  );
}

function List({ search }: { search: Search }): ReactNode {
  const [typed, setTyped] = useState('');
  const [choices, setChoices] = useState(search.choices);
  const matches = useMemo(() => rank(choices, typed), [choices, typed]);
  const isSettled = useDeferredValue<string | null>(typed, null) === typed;
  const isBrowsing = typed.trim() === '';

  const choose = (choice: Choice): void => {
    if (choice.checked === undefined) {
      canvasView()?.focus();
      close(search);
    }
    void attempt(search.title, choice.run);
    if (choice.checked !== undefined) setChoices(search.choices());
  };

  return (
    <Command label={search.title} shouldFilter={false} loop vimBindings={false}>
      <div className="search-field">
        <SearchIcon />
        <Command.Input autoFocus placeholder={search.title} value={typed} onValueChange={setTyped} />
      </div>
      <Command.List key={typed} label="Choices">
        {matches.length === 0 && (
          <p className="search-note">{isBrowsing ? search.empty : 'Nothing matches.'}</p>
        )}
        {matches.slice(0, isSettled ? MOST_LISTED : FIRST_LISTED).map((choice, index) => (
          <Fragment key={index}>
            {isBrowsing && choice.heading !== matches[index - 1]?.heading && (
              <p className="search-heading truncate" aria-hidden>
                {choice.heading}
              </p>
            )}
            <Command.Item className="search-item" value={String(index)} onSelect={() => choose(choice)}>
              <Row choice={choice} showsHeading={!isBrowsing} />
            </Command.Item>
          </Fragment>
        ))}
        {matches.length > MOST_LISTED && (
          <p className="search-note">Type to reach the other {formatCount(matches.length - MOST_LISTED)}.</p>
        )}
      </Command.List>
    </Command>
  );
}

/** The open search, if there is one. */
export function SearchList(): ReactNode {
  const search = useCanvas((state) => state.search);
  if (!search) return undefined;
  return (
    <Floating
      key={search.title}
      className="search floating"
      aria-label={search.title}
      at={search.at}
      side="right"
      align="start"
      alignOffset={-16}
      onClose={() => close(search)}
      onEscapeKeyDown={() => canvasView()?.focus()}
    >
      <List search={search} />
    </Floating>
  );
}
