/** The formats that every command with findings shares. Each loads only when it is asked for. */

import type { Handle } from "../database/handle.ts";
import type { Report, Repository } from "../report/model.ts";
import { absolute, real, relative } from "../sources/paths.ts";
import type { Arguments } from "./command.ts";

export const CI_FORMATS = ["sarif", "markdown", "gitlab"] as const;
export const FORMATS = ["text", "json", ...CI_FORMATS, "html"] as const;

/** A report in the format that the flags name, which is neither text nor JSON. `db` is its source. */
export async function rendered(
  args: Arguments,
  report: Report,
  db?: Handle,
): Promise<Iterable<string>> {
  switch (args.text("format")) {
    case "sarif":
      return (await import("../report/sarif.ts")).sarif(report);
    case "gitlab":
      return (await import("../report/gitlab.ts")).gitlab(report, repository());
    case "markdown":
      return (await import("../report/markdown.ts"))
        .markdown(report, { repository: repository(), isWhole: args.has("limit") });
    default: {
      const { filesAround } = await import("./page_files.ts");
      return (await import("../report/html/page.ts")).html(report, filesAround(args, db));
    }
  }
}

/** The repository of a job of GitHub Actions or GitLab CI. Elsewhere, the current folder is its top. */
function repository(): Repository {
  const top = real(variable("GITHUB_WORKSPACE") ?? variable("CI_PROJECT_DIR") ?? ".");
  const url = [
    [variable("GITHUB_SERVER_URL"), variable("GITHUB_REPOSITORY"), "blob", variable("GITHUB_SHA")],
    [variable("CI_PROJECT_URL"), "-/blob", variable("CI_COMMIT_SHA")],
  ].find((parts) => parts.every(Boolean))?.join("/");
  const here = real(".");
  return {
    url,
    pathOf(path) {
      const inside = relative(top, absolute(path, here));
      return path === "-" || /^(\.\.\/|\/|[a-z]:)/i.test(inside) ? undefined : inside;
    },
  };
}

/** An environment variable, if it is set and may be read without asking. */
function variable(name: string): string | undefined {
  const { state } = Deno.permissions.querySync({ name: "env", variable: name });
  return state === "granted" && Deno.env.get(name) || undefined;
}
