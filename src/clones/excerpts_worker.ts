import { serveJobs } from "../sources/workers.ts";
import { readBatch } from "./excerpts_job.ts";

serveJobs(readBatch);
