import { serveJobs } from "../../sources/workers.ts";
import type { Whole } from "./join.ts";
import { inquireAcrossFiles, type Lead, weighInto } from "./leads.ts";
import { Lexicon } from "./lexicon.ts";

/** Of all the files, one in every `shares` is compared with those before it. */
export interface FarJob {
  whole: Whole;
  share: number;
  shares: number;
  least: number;
}

export function farLeads({ whole, share, shares, least }: FarJob): Lead[] {
  const { spellings, chains, ...data } = whole, leads: Lead[] = [];
  const files = data.files.filter((_, at) => at % shares === share);
  inquireAcrossFiles(
    { lexicon: new Lexicon(spellings), ...data },
    { files, chains },
    weighInto(leads, least),
  );
  return leads;
}

if (import.meta.main) serveJobs(farLeads);
