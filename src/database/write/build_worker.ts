import { serveJobs } from "../../sources/workers.ts";
import { runBuildJob } from "./build_job.ts";

serveJobs(runBuildJob);
