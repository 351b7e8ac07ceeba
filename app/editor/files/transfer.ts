// Files in and out through the browser's own dialogs, which work everywhere.

const KEEP_URL_MILLISECONDS = 60_000;

export function download(name: string, content: Blob | Uint8Array | string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MILLISECONDS);
}

/** `accept` lists extensions. Gives no files if the artist cancels. */
export function pickFiles(accept: readonly string[] = [], multiple = false): Promise<File[]> {
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = multiple;
  // Some systems know only the last part of ".drift.json".
  input.accept = accept.map((extension) => extension.slice(extension.lastIndexOf('.'))).join();
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}
