// Pieces that the schemas of requests are made from.
import { z } from 'zod';

export const shortText = z.string().max(1000);

export function request<Kind extends string, Fields extends z.ZodRawShape>(
  kind: Kind,
  fields: Fields,
): z.ZodObject<{ kind: z.ZodLiteral<Kind> } & Fields, z.core.$strict> {
  return z.strictObject({ kind: z.literal(kind), ...fields });
}
