/** Watches the calls that change files under one folder, by wrapping Deno's own functions. */

import { dirname } from "@std/path";

const FOLDER = { isFolder: true };
const { mkdirSync, writeFileSync } = Deno;

/** An error as the operating system would give it. */
export function systemError(code) {
  return Object.assign(new Error(`Injected ${code} (os error 0)`), { code });
}

/**
 * Until it is disposed of, `before(call, path)` runs ahead of each create, write, sync, rename and
 * remove, and may throw. It also tracks what a power loss could leave: of each name, any binding
 * since its folder was last synced, and of each file, only the synced content for certain.
 */
export function watchDisk(root, before) {
  const bindings = new Map(), paths = new WeakMap(), undo = [];
  const bind = (path, node) => bindings.set(path, [...bindings.get(path) ?? [undefined], node]);
  const nodeAt = (path) => bindings.get(path)?.at(-1);
  const inside = (path) => typeof path === "string" && `${path}/`.startsWith(`${root}/`);
  const wrap = (owner, name, wrapper) => {
    const original = owner[name];
    undo.push(() => owner[name] = original);
    owner[name] = function (...args) {
      const path = owner === Deno ? args[0] : paths.get(this);
      const call = (...others) => original.apply(this, others.length > 0 ? others : args);
      return inside(path) ? wrapper(call, path, ...args) : call();
    };
  };

  wrap(Deno, "openSync", (call, path, _, options) => {
    if (options?.create) before("create", path);
    const file = call();
    paths.set(file, path);
    if (options?.create && !nodeAt(path)) bind(path, { written: [], synced: 0 });
    else if (options?.truncate) Object.assign(nodeAt(path), { written: [], synced: 0 });
    return file;
  });
  wrap(Deno.FsFile.prototype, "writeSync", (call, path, bytes) => {
    before("write", path);
    // The first write of a file is cut short, as on a disk that is filling up.
    const { written } = nodeAt(path);
    const count = call(bytes.subarray(0, written.length === 0 ? 100 : undefined));
    written.push(bytes.slice(0, count));
    return count;
  });
  wrap(Deno.FsFile.prototype, "syncSync", (_call, path) => {
    before("sync", path);
    const node = nodeAt(path);
    if (node?.written) node.synced = node.written.length;
    for (const [child, nodes] of bindings) {
      if (dirname(child) === path) bindings.set(child, nodes.slice(-1));
    }
  });
  wrap(Deno, "renameSync", (call, from, _, to) => {
    before("rename", from);
    call();
    bind(to, nodeAt(from));
    bind(from, undefined);
  });
  wrap(Deno, "removeSync", (call, path) => {
    before("remove", path);
    call();
    bind(path, undefined);
  });
  wrap(Deno, "mkdirSync", (call, path) => {
    before("create", path);
    call();
    for (; path !== root; path = dirname(path)) if (!nodeAt(path)) bind(path, FOLDER);
  });

  return {
    /**
     * One outcome of a power loss now, as a function that writes it to an empty folder.
     * `choose(count, path)` picks among a file's possible states, oldest first.
     */
    powerLoss(choose) {
      const kept = new Map([[root, undefined]]);
      for (const path of [...bindings.keys()].sort()) {
        const nodes = bindings.get(path), node = nodes[choose(nodes.length, path)];
        if (node === undefined || !kept.has(dirname(path))) continue;
        const { written, synced } = node;
        const parts = written?.slice(0, synced + choose(written.length - synced + 1, path));
        kept.set(path, parts && Uint8Array.from(parts.flatMap((part) => [...part])));
      }
      return (target) => {
        for (const [path, bytes] of kept) {
          const copy = target + path.slice(root.length);
          if (bytes) writeFileSync(copy, bytes);
          else mkdirSync(copy, { recursive: true });
        }
      };
    },
    [Symbol.dispose]: () => undo.forEach((restore) => restore()),
  };
}
