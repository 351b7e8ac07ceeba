import { carryAssets, graphFolder } from './assets.ts';
import { browseProject } from './BrowseDialog.tsx';
import { pathFrom } from './paths.ts';
import { project } from './project.ts';
import { pickFiles } from './transfer.ts';

/** Lets the artist pick an input file, and gives its path for the graph. Several files are a sequence. */
export async function chooseAsset(extensions?: readonly string[]): Promise<string | undefined> {
  const answer = project ? await browseProject({ action: 'Choose', extensions }) : 'computer';
  if (answer !== 'computer') return answer && pathFrom(graphFolder(), answer.path);
  const files = await pickFiles(extensions, true);
  if (files.length === 0) return undefined;
  await carryAssets(new Map(files.map((file) => [file.name, file])));
  const [shortest] = files.map(({ name }) => name).sort((a, b) => a.length - b.length);
  return files.length === 1
    ? shortest
    : shortest.replace(/\d+(?=\D*\.\w+$)/, (digits) => '#'.repeat(digits.length));
}
