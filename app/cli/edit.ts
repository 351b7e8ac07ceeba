import { InvalidArgumentError, type Command } from 'commander';

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535; 0 takes any free one.');
}

export function registerEdit(program: Command): void {
  program
    .command('edit')
    .description("open the editor in a browser, on the files in the graph's folder or in this one")
    .argument('[file]', 'the graph to open, or to make')
    .option('--port <n>', 'the port to serve on', parsePort)
    .option('--no-open', 'print the address, and open no browser')
    .action(async (file: string | undefined, options: { port?: number; open: boolean }) => {
      const { launchEditor } = await import('./server/launch.ts');
      await launchEditor(file, options);
    });
}
