/** Runs git in a folder, and returns what it prints. */
export function git({ path }, ...words) {
  const args = ["-c", "user.name=t", "-c", "user.email=t@example.invalid", ...words];
  const { success, stdout, stderr } = new Deno.Command("git", { args, cwd: path }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/** Commits all that is in a folder. */
export function commit(folder) {
  git(folder, "add", "--all");
  git(folder, "commit", "--no-gpg-sign", "--message=work");
}
