import { customType, pgTable } from "drizzle-orm/pg-core";

const uuidx = customType<{ data: string }>({ dataType: () => "uuidx(7)" });

export const orders = pgTable("orders", { id: uuidx().primaryKey() });
