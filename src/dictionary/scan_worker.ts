import { serveJobs } from "../sources/workers.ts";
import { runScanJob } from "./scan_job.ts";

serveJobs(runScanJob);
