import { assertEquals } from "@std/assert";
import { rolesAmong } from "../../src/findings/roles.ts";

Deno.test("paths tell tests, vendored code and examples from the product", () => {
  const expected = {
    test: `tests/a.py src/a.test.ts a/__tests__/b.js net/http/serve_test.go test_a.py app/tests.py
      src/test/java/A.java src/FooTest.java App.Tests/A.cs src/androidTest/A.kt a.spec.js`,
    vendored: "vendor/x/a_test.go third_party/a.c web/node_modules/a/b.js",
    example: "examples/a.rs docs/conf.py ui/Button.stories.tsx",
    undefined: `src/latest.ts src/contest/a.c src/main/java/com/example/A.java Attest.java
      java/security/spec/KeySpec.java src/testament.py src/sampler/a.go`,
  };
  const paths = Object.values(expected).flatMap((list) => list.split(/\s+/));
  const roleOf = rolesAmong(paths);
  for (const [role, list] of Object.entries(expected)) {
    for (const path of list.split(/\s+/)) assertEquals(String(roleOf(path)), role, path);
  }
});

Deno.test("the folders that all paths share give no role", () => {
  for (const root of ["../tests/app/", "/examples/"]) {
    const paths = [`${root}a.ts`, `${root}test/b.ts`];
    assertEquals(paths.map(rolesAmong(paths)), [undefined, "test"]);
  }
  assertEquals(rolesAmong(["tests/a.ts"])("tests/a.ts"), undefined);
});
