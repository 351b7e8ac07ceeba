import type { WireType } from '../../../engine/graph/declare/ports.ts';

export function wireColor(type: WireType | undefined): string {
  return type ? `var(--wire-${type})` : 'var(--text-faint)';
}

export function categoryColor(category: string): string {
  return `var(--category-${category.toLowerCase().replace(/[^a-z]+/g, '-')}, var(--category-other))`;
}
