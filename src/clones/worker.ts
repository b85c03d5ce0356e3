import { serveJobs } from "../sources/workers.ts";
import { readBatch } from "./read_batch.ts";

serveJobs(readBatch);
