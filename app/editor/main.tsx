import './theme/base.css';

import { createRoot } from 'react-dom/client';

import { ALL_COMMANDS } from './commands/all.ts';
import { registerCommands } from './commands/registry.ts';
import { listenForShortcuts } from './commands/shortcuts.ts';
import { App } from './shell/App.tsx';

registerCommands(ALL_COMMANDS);
listenForShortcuts();
createRoot(document.getElementById('root')!).render(<App />);
