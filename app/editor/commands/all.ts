import { graphCommands } from '../graph/commands.ts';
import { windowCommands } from '../shell/commands.ts';
import { viewportCommands } from '../viewport/commands.ts';
import { historyCommands } from './history.ts';
import type { Command } from './registry.ts';

/** In the order of the menus' entries. */
export const ALL_COMMANDS: readonly Command[] = [
  historyCommands,
  graphCommands,
  // Each part of the editor adds its list here.
  viewportCommands,
  windowCommands,
].flat();
