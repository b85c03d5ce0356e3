import { Database } from "../../mod.ts";

export const SETTLE = `function settle(orders, rate) {
  let total = 0;
  const late = [];
  for (const order of orders) {
    if (order.paid) continue;
    const fee = Math.round(order.amount * rate) / 100;
    total += order.amount + fee;
    if (order.days > 30) late.push(order.id);
  }
  late.sort((p, q) => p - q);
  const mean = orders.length ? total / orders.length : 0;
  return { total, late, mean };
}
`;

export const WRAP = `function wrap(text, width) {
  const rows = [];
  let row = "";
  for (const word of text.split(" ")) {
    while (row.length + word.length >= width && row !== "") {
      rows.push(row.trimEnd());
      row = "";
    }
    row += word + " ";
  }
  try {
    rows.push(row.trim());
  } catch (e) {
    throw new Error(e.message);
  }
  return rows.join("\\n");
}
`;

export const RETRY = `async function retry(job, tries) {
  do {
    const reply = await job.start({ timeout: tries * 1000, signal: job.signal });
    switch (reply.status >> 8) {
      case 2:
        return JSON.parse(await reply.text());
      default:
        console.warn(\`\${job.name} failed\`, reply.headers.get("reason") ?? reply);
    }
  } while (--tries > 0 && !job.signal.aborted);
}
`;

/** `SETTLE` with new names, one literal changed, a statement added and another removed. */
export const BILL = SETTLE.replace("settle", "bill").replaceAll("total", "sum").replace("30", "45")
  .replace("  late.sort((p, q) => p - q);\n", "")
  .replace("  let sum", '  audit.begin("bill");\n  let sum');

export async function databaseOf(files) {
  const db = Database.inMemory();
  await db.update((batch) =>
    Object.entries(files).forEach(([path, text]) => batch.put(path, text))
  );
  return db;
}

export async function reportOf(files, options) {
  using db = await databaseOf(files);
  return await db.similar(options);
}

/** A fragment as `path:name`, or with its kind and lines if it has no name. */
export function brief({ path, name, kind, start, end }) {
  return `${path}:${name ?? (kind === "file" ? kind : `${start.line}-${end.line}`)}`;
}

/** Each group as the briefs of its fragments. */
export async function groupsOf(files, options) {
  const { groups } = await reportOf(files, options);
  return groups.map(({ fragments }) => fragments.map(brief).join(" "));
}
