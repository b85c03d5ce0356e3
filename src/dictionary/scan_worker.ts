import { serveJobs } from "../sources/workers.ts";
import { scanJobRunner } from "./scan_job.ts";

serveJobs(scanJobRunner());
