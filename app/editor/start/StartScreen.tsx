import './StartScreen.css';

import { File, FilePlus, FolderOpen, X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';

import { describeKeys } from '../commands/keys.ts';
import { attempt } from '../commands/registry.ts';
import { nameOfLocation } from '../files/location.ts';
import { chooseAndOpen, openLocation, openNew } from '../files/open.ts';
import { folderOf } from '../files/paths.ts';
import { useRecent } from '../files/recent.ts';
import { useDocument } from '../store/document.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { showDialog, type DialogProps } from '../ui/prompts.tsx';
import { loadExamples, openExample, type Example } from './examples.ts';

function StartScreen({ examples, close }: DialogProps & { examples: Example[] }): ReactNode {
  const recent = useRecent((state) => state.locations);
  // However a document comes to be opened, by a drop too, this screen has then done its job.
  useEffect(
    () => useDocument.subscribe((state, before) => state.generation !== before.generation && close()),
    [close],
  );
  const opening = (open: () => Promise<boolean>) => () => attempt('Opening', open);
  return (
    <Dialog title="Start" className="start" bare onClose={close}>
      <div className="start-side">
        <header className="start-brand">
          <img src="icon.svg" alt="" />
          <h1>Spindrift</h1>
        </header>
        <Button variant="primary" icon={FilePlus} onClick={opening(() => openNew())}>
          New graph
        </Button>
        <Button icon={FolderOpen} onClick={opening(chooseAndOpen)}>
          Open…
        </Button>
        <h3>Recent</h3>
        {recent.length === 0 && <p className="muted">Files that you open or save appear here.</p>}
        {recent.map((location, index) => (
          <Button
            key={index}
            variant="quiet"
            icon={File}
            className="start-recent"
            onClick={opening(() => openLocation(location))}
          >
            <span className="truncate">{nameOfLocation(location)}</span>
            {location.kind === 'project' && <small className="truncate">{folderOf(location.path)}</small>}
          </Button>
        ))}
        <p className="start-hint muted">
          Drop a graph or a pack anywhere. <kbd>{describeKeys('Mod+K')}</kbd> finds any command.
        </p>
      </div>
      <div className="start-main">
        <h3>Examples</h3>
        <div className="start-examples">
          {examples.map(({ name, title, description, thumbnail }) => (
            <button
              key={name}
              type="button"
              className="start-example"
              onClick={opening(() => openExample(name))}
            >
              <span className="start-picture">
                {thumbnail && <img src={thumbnail} alt="" loading="lazy" />}
              </span>
              <strong>{title}</strong>
              <span className="start-description muted">{description}</span>
            </button>
          ))}
        </div>
      </div>
      <button type="button" className="icon-button dialog-close" aria-label="Close" onClick={() => close()}>
        <X />
      </button>
    </Dialog>
  );
}

export async function showStartScreen(): Promise<void> {
  const examples = await loadExamples();
  await showDialog((close) => <StartScreen examples={examples} close={close} />, { allowsShortcuts: true });
}
