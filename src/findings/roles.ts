/** Tells a product's own code from what lies beside it, by the conventions of paths. */

/** What a file is, if it is not the product's own code. */
export type Role = "test" | "vendored" | "example";

/** Matches a folder with one of some names. */
function folders(names: string): RegExp {
  return new RegExp(`(?:^|/)(?:${names.trim().split(/\s+/).join("|")})/`, "i");
}

/** The first that matches wins, so the tests of a vendored package are vendored. */
const CONVENTIONS: [Role, RegExp][] = [
  [
    "vendored",
    folders(`_?vendor(?:s|ed)? node_modules bower_components site-packages \\.?venv Pods
      (?:third|3rd)[-_]?party externals? extern deps Carthage \\.build/checkouts \\.dart_tool
      \\.pub-cache lua_modules \\.luarocks`),
  ],
  [
    "test",
    folders(`tests? testing testdata test[-_]?(?:suite|utils?|helpers?|cases?) specs? e2e cypress
      fixtures? mocks? __(?:tests?|mocks|fixtures|snapshots)__ [^/]+[-_.](?:unit)?tests?
      [^/]+[-_]test(?:ing)?[-_](?:support|utils?|helpers?)
      bench(?:es|marks?)?`),
  ],
  ["test", /(?:^|\/)(?:[a-z]+Test|testFixtures)\//],
  ["test", /(?:^|\/)(?:test[-_][^/]*|tests?|conftest|[^/]*[-_.](?:(?:unit)?tests?|spec))\.\w+$/],
  ["test", /[a-z\d](?:Tests?|TestCase|IT)\.(?:java|kts?|cs|cpp|cc)$/],
  ["test", /[a-z\d](?:Tests?|TestCase|Spec|Suite)\.(?:php|swift|scala)$/],
  ["test", /[a-z\d](?:UI)?Tests\/.*\.swift$|(?:^|\/)test_driver\//],
  ["example", folders("examples? samples? demos? tutorials? playground docs? docs_src")],
  ["example", /\.stories\.\w+$/],
];

/** Java's packages, such as `com/example` and `security/spec`, only look like conventions. */
const PACKAGES = /(?<=^|\/)(?:com|org|net)\/example\/|(?<=\/)spec\/(?=[^/]+\.java$)/g;

/**
 * Returns a function that gives the role of any of `paths`. The folders that all of them share say
 * nothing: a project that is kept under `tests/` still has its own code.
 */
export function rolesAmong(paths: readonly string[]): (path: string) => Role | undefined {
  let shared = paths[0] ?? "";
  for (const path of paths) {
    while (shared !== "" && !(shared.endsWith("/") && path.startsWith(shared))) {
      shared = shared.slice(0, shared.lastIndexOf("/", shared.length - 2) + 1).replace(/^\/$/, "");
    }
  }
  return (path) => {
    const own = path.replace(PACKAGES, (name) => "/".padStart(name.length)).slice(shared.length);
    return CONVENTIONS.find(([, pattern]) => pattern.test(own))?.[0];
  };
}
