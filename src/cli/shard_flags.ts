import type { Shard } from "../database/options.ts";
import { quote } from "../errors.ts";
import type { Arguments } from "./command.ts";

/** The share that `--shard I/N` names. */
export function shardOption(args: Arguments): Shard | undefined {
  const text = args.text("shard");
  if (text === undefined) return undefined;
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < count) return { index, count };
  throw args.misuse(
    count > 0
      ? `There is no share ${text}: --shard counts from 0/${count} to ${count - 1}/${count}`
      : `--shard needs a share such as 0/4, not ${quote(text)}`,
  );
}
