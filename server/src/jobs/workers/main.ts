import { JOBS } from "./jobs.js";
import { serveJobs } from "./serve.js";

serveJobs(JOBS);
