import { Axis3d, Box, Lightbulb, Spline, Video, type LucideIcon } from 'lucide-react';

import { registry } from '../store/declarations.ts';

const BY_CATEGORY: Record<string, LucideIcon> = {
  Splines: Spline,
  Helpers: Axis3d,
  Lights: Lightbulb,
  Cameras: Video,
};

export function objectIcon(type: string): LucideIcon {
  return BY_CATEGORY[registry.objects.get(type)?.category ?? ''] ?? Box;
}
