import { encodingNamed } from "../sources/decode.ts";
import { globForBase } from "../sources/globs.ts";
import type { SourceOptions } from "../sources/options.ts";
import { absolute, isWithin, real, relative } from "../sources/paths.ts";
import { byPath } from "../utf8.ts";
import type { Root } from "./manifest.ts";

/** What one build reads, and what later builds without paths will. */
export interface Plan {
  /** Each with the path to show in messages, and whether it has to exist. */
  scanned: (Root & { location: string; given?: string })[];
  remembered: Root[];
}

/**
 * Works out the roots of a build. Without paths it repeats the remembered ones, with their options.
 * A path inside remembered folders inherits the options of the nearest. Given options win,
 * unless they are `defaulted`.
 * A build that is `whole` reads the other remembered roots too.
 */
export function planRoots(
  known: readonly Root[],
  base: string,
  paths: readonly string[],
  { include, exclude, ignore, maxSize, extensions, encoding, defaulted }: Omit<Root, "path">,
  whole: boolean = false,
): Plan {
  // JSON drops what is not given, and has no infinity: a size limit of 0 means none.
  const options: SourceOptions = JSON.parse(JSON.stringify({
    include: include?.map((glob) => globForBase(glob, base)),
    exclude: exclude?.map((glob) => globForBase(glob, base)),
    ignore,
    maxSize: maxSize === Infinity ? 0 : maxSize,
    extensions,
    encoding: encoding && encodingNamed(encoding),
  }));
  const locate = (root: Root): string => absolute(root.path, base);
  if (paths.length === 0 && known.length > 0) {
    const remembered = known.map((root) => withOptions(root, options, defaulted));
    return { scanned: remembered.map((root) => ({ ...root, location: locate(root) })), remembered };
  }
  let remembered = known.map((root) =>
    withOptions(root, settingsIn(options, defaulted), defaulted)
  );
  const named = (paths.length === 0 ? ["."] : paths).map((given) => ({
    given,
    location: real(given),
  }));
  remembered = remembered.filter((root) =>
    !named.some(({ location }) => isWithin(locate(root), location))
  );
  const inherited = remembered.toSorted((a, b) => locate(b).length - locate(a).length);
  const scanned = named.map(({ given, location }) => {
    const around = inherited.find((root) => isWithin(location, locate(root)));
    const root = withOptions({ ...around, path: relative(base, location) }, options, defaulted);
    const adds = around === undefined || Object.keys(options).length > (defaulted?.length ?? 0);
    if (adds && !remembered.some(({ path }) => path === root.path)) remembered.push(root);
    return { ...root, location, given };
  });
  const others = (whole ? inherited : []).map((root) => ({ ...root, location: locate(root) }));
  return { scanned: [...scanned, ...others], remembered: remembered.sort(byPath) };
}

/** A root with further options. Today's settings, if some were looked for, replace its earlier ones. */
function withOptions(root: Root, options: SourceOptions, defaulted: Root["defaulted"]): Root {
  const { defaulted: earlier = [], ...own } = root;
  if (defaulted !== undefined) { for (const key of earlier) delete own[key]; }
  const taken = defaulted?.filter((key) => !(key in own)) ??
    earlier.filter((key) => !(key in options));
  const given = Object.entries(options).filter(([key]) =>
    !(key in own && defaulted?.includes(key as keyof SourceOptions))
  );
  return { ...own, ...Object.fromEntries(given), ...taken.length > 0 && { defaulted: taken } };
}

function settingsIn(options: SourceOptions, defaulted: Root["defaulted"] = []): SourceOptions {
  return Object.fromEntries(defaulted.map((key) => [key, options[key]]));
}
