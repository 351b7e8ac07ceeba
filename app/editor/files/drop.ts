// Files that are dropped on the page, or chosen with File › Import.
import { counted } from '../../../engine/count.ts';
import { IMAGE_EXTENSIONS } from '../../../engine/formats/image/decode.ts';
import { formatByExtension, FORMATS } from '../../../engine/formats/list.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { attempt } from '../commands/registry.ts';
import { addBoxFile } from '../graph/actions/boxes.ts';
import { BOX_EXTENSION } from '../graph/edits/boxFile.ts';
import { toast } from '../ui/toasts.ts';
import { carryAssets, graphFolder, pathsWanting } from './assets.ts';
import { browseProject } from './BrowseDialog.tsx';
import { openBlob } from './open.ts';
import { pathFrom } from './paths.ts';
import { project } from './project.ts';
import { pickFiles } from './transfer.ts';

interface Receiver {
  accepts: (file: File) => boolean;
  /** Gives false to leave the rest of the drop alone. */
  receive: (files: File[]) => Promise<boolean>;
}

const documents: Receiver = {
  accepts: (file) => /\.(json|zip)$/i.test(file.name) && !blackBoxes.accepts(file),
  receive([file, another]) {
    if (another) throw new SpindriftError('Drop one graph at a time.');
    return openBlob(file, file.name);
  },
};

const blackBoxes: Receiver = {
  accepts: ({ name }) => name.endsWith(BOX_EXTENSION),
  async receive(files) {
    for (const file of files) await addBoxFile(file);
    return true;
  },
};

const namedAssets: Receiver = {
  accepts: ({ name }) => pathsWanting(name).length > 0,
  async receive(files) {
    await carryAssets(new Map(files.flatMap((file) => pathsWanting(file.name).map((path) => [path, file]))));
    toast({ title: `The graph now reads ${counted(files.length, 'dropped file')}` });
    return true;
  },
};

/** What exporters write beside a mesh. A glTF needs its buffers. */
const COMPANION = /\.(bin|mtl)$/i;

const meshesAndCaches: Receiver = {
  accepts: ({ name }) =>
    formatByExtension(name.replace(/\.(gz|sc)$/i, '')) !== undefined || COMPANION.test(name),
  async receive(files) {
    const { importFiles } = await import('./import.ts');
    const isCompanion = ({ name }: File): boolean => COMPANION.test(name);
    await importFiles(
      files.filter((file) => !isCompanion(file)),
      files.filter(isCompanion),
    );
    return true;
  },
};

const isImage = (name: string): boolean =>
  IMAGE_EXTENSIONS.some((extension) => name.toLowerCase().endsWith(extension));

const images: Receiver = {
  accepts: ({ name }) => isImage(name),
  async receive(files) {
    await (await import('./import.ts')).importImages(files);
    return true;
  },
};

/** Each takes its share of what those before it have left, so a graph may be dropped with its assets. */
const RECEIVERS: readonly Receiver[] = [documents, blackBoxes, namedAssets, images, meshesAndCaches];

async function receiveAll(dropped: File[]): Promise<void> {
  let left = dropped;
  for (const { accepts, receive } of RECEIVERS) {
    const taken = new Set(left.filter(accepts));
    if (taken.size > 0 && !(await receive([...taken]))) return;
    left = left.filter((file) => !taken.has(file));
  }
  if (left.length > 0) {
    throw new SpindriftError(
      'This is not a graph, a pack, a black box, a mesh, a cache, a volume or a picture, and no node reads a file of this name.',
      {
        file: left[0].name,
      },
    );
  }
}

/** A file of the project stays where it is, and the graph gets its path. */
export async function chooseAndImport(): Promise<void> {
  const extensions = [...FORMATS.flatMap((format) => format.extensions), ...IMAGE_EXTENSIONS];
  const answer = project ? await browseProject({ action: 'Choose', extensions }) : 'computer';
  if (answer === 'computer') return receiveAll(await pickFiles([...extensions, '.bin', '.gz', '.sc'], true));
  if (!answer) return;
  const paths = [pathFrom(graphFolder(), answer.path)];
  const { importFiles, importImages } = await import('./import.ts');
  await (isImage(answer.path) ? importImages([], paths) : importFiles([], [], paths));
}

export function listenForDrops(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  const mark = (isOver: boolean): void => void document.body.classList.toggle('is-drop-target', isOver);
  window.addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(true);
  });
  window.addEventListener('dragleave', (event) => event.relatedTarget || mark(false));
  window.addEventListener('drop', () => mark(false), true);
  window.addEventListener('drop', (event) => {
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    const files = [...event.dataTransfer!.files];
    void attempt('Opening', () => receiveAll(files));
  });
}
