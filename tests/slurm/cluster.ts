/** A Slurm cluster of two nodes on loopback, with all that it keeps in one folder. It needs root. */

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "@std/fs";
import { Folder } from "../support/cli.ts";

export const NODES = ["one", "two"];
const PATIENCE_SECONDS = 300;

export class Cluster {
  #folder = new Folder();
  #daemons = [];
  #env = {
    SLURM_CONF: this.#folder.at("slurm.conf"),
    PATH: `${Deno.env.get("PATH")}:/usr/sbin:/sbin`,
  };

  static async start() {
    await using started = new AsyncDisposableStack();
    const cluster = started.use(new Cluster());
    await cluster.#start();
    started.move();
    return cluster;
  }

  async #start() {
    const links = JSON.parse(await this.run(["ip", "-json", "link"]));
    assertEquals(
      links.filter(({ flags }) => flags.includes("UP")),
      [],
      'The cluster needs a network of its own: run "deno task test:slurm"',
    );
    await this.run(["ip", "link", "set", "lo", "up"]);
    // The C library resolves no address for a machine that has only 127.0.0.1.
    await this.run(["ip", "address", "add", "127.0.0.2/8", "dev", "lo"]);

    const folder = this.#folder, socket = folder.at("munge.socket");
    Deno.chmodSync(folder.path, 0o755);
    Deno.writeFileSync(folder.at("key"), crypto.getRandomValues(new Uint8Array(128)), {
      mode: 0o600,
    });
    folder.write({ "slurm.conf": configuration(folder, socket), "state/.keep": "" });
    const files = ["key", "pid", "seed"].map((name) => `--${name}-file=${folder.at(name)}`);
    this.#spawn(["munged", "--foreground", `--socket=${socket}`, ...files]);
    await this.until("munged starts", () => existsSync(socket));
    this.#spawn(["slurmctld", "-D"]);
    for (const node of NODES) this.#spawn(["slurmd", "-D", "-N", node]);
    await this.until(
      "both nodes are idle",
      async () => await this.run(["sinfo", "-h", "-o", "%t %D"]).catch(String) === "idle 2\n",
    );
  }

  #spawn([program, ...args]) {
    const child = new Deno.Command(program, { args, env: this.#env, stderr: "piped" }).spawn();
    this.#daemons.push({ child, log: new Response(child.stderr).text() });
  }

  /** The output of a program that must succeed. */
  async run([program, ...args], { cwd, env } = {}) {
    const { success, stdout, stderr } = await new Deno.Command(program, {
      args,
      cwd,
      env: { ...this.#env, ...env },
    }).output();
    assert(success, `${program} ${args.join(" ")}: ${new TextDecoder().decode(stderr)}`);
    return new TextDecoder().decode(stdout);
  }

  /** Waits for something. If it never comes, the error has the daemons' logs. */
  async until(what, hasCome) {
    for (const end = Date.now() + 1000 * PATIENCE_SECONDS; !await hasCome();) {
      if (Date.now() > end) throw new Error(`It never came that ${what}:\n${await this.#stop()}`);
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  }

  /** Waits until no job is queued or running. */
  drain() {
    return this.until("the jobs end", async () => await this.run(["squeue", "-h"]) === "");
  }

  /** Each job or task that has been submitted, with the fields that `scontrol` gives it. */
  async jobs() {
    return (await this.run(["scontrol", "--oneliner", "show", "jobs"])).trim().split("\n")
      .map((line) => Object.fromEntries(line.split(" ").map((field) => field.split("="))));
  }

  /** Stops the daemons by their process ids, the last first, and returns their logs. */
  async #stop() {
    if (this.#daemons.length > 1) await this.run(["scancel", "--partition=all"]).catch(String);
    let logs = "";
    for (const { child, log } of this.#daemons.splice(0).reverse()) {
      await child[Symbol.asyncDispose]();
      logs += await log;
    }
    return logs;
  }

  async [Symbol.asyncDispose]() {
    await this.#stop();
    this.#folder[Symbol.dispose]();
  }
}

function configuration(folder, socket) {
  const node = (name, at) =>
    `NodeName=${name} NodeHostname=localhost NodeAddr=127.0.0.1 Port=${17001 + at} ` +
    "CPUs=1 RealMemory=2000";
  return `ClusterName=pmatch
SlurmctldHost=${Deno.hostname().split(".")[0]}(127.0.0.1)
SlurmctldPort=17000
SlurmUser=root
AuthType=auth/munge
# A requeued job waits for its old credential to expire.
AuthInfo=socket=${socket},cred_expire=10
StateSaveLocation=${folder.at("state")}
SlurmctldPidFile=${folder.at("slurmctld.pid")}
SlurmdPidFile=${folder.at("%n.pid")}
SlurmdSpoolDir=${folder.at("spool-%n")}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
MessageTimeout=60
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
${NODES.map(node).join("\n")}
PartitionName=all Nodes=ALL Default=YES State=UP
`;
}
