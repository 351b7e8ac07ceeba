// How a graph is drawn. Nothing here changes what is simulated.
import * as z from 'zod';

export const groupDisplaySchema = z.strictObject({
  visible: z.boolean().optional(),
});

export const viewSchema = z.strictObject({
  grid: z.boolean().optional(),
});

export type GroupDisplay = z.infer<typeof groupDisplaySchema>;
export type View = z.infer<typeof viewSchema>;
