import type { Format } from '../format.ts';
import { writeCsv } from './write.ts';

/** Text with a line of three numbers or more, or with a header that names x, y and z. */
function looksLikeTable(text: string): boolean {
  const start = text.slice(0, 1024);
  const isBinary = (start.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 2 + start.length / 50;
  if (isBinary || /^\s*([{<]|\[\s*[[{"\d])/.test(start)) return false;
  const hasRow = (line: string): boolean => {
    const cells = line.toLowerCase().split(/[\s,;|"]+/);
    return (
      cells.filter((cell) => /^[-+−]?\.?\d[-+.e\d]*$/.test(cell)).length >= 3 ||
      ['x', 'y', 'z'].every((axis) => cells.includes(axis))
    );
  };
  return text.split(/[\r\n]+/, 100).some(hasRow);
}

export const csv: Format = {
  name: 'CSV',
  extensions: ['.csv'],
  holds: ['particles'],
  holdsText: true,
  recognizes: ({ text }) => looksLikeTable(text),
  read: async (bytes, reading) => (await import('./read.ts')).readCsv(bytes, reading),
  write: { particles: writeCsv },
};
