import { checkReport, clonesReport, scanReport } from "../../src/report/adapters.ts";
import { html } from "../../src/report/html/page.ts";
import { sarif } from "../../src/report/sarif.ts";

export const clonesHtml = (report) => html(clonesReport(report));
export const checkHtml = (files) => html(checkReport(files));
export const clonesSarif = (report) => sarif(clonesReport(report));
export const checkSarif = (files) => sarif(checkReport(files));
export const scanSarif = (matches) => sarif(scanReport(matches));
