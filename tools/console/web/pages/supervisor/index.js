import { Cases } from "./cases.js";
import { withDesk } from "./confirm.js";
import { Controls } from "./controls.js";
import { Disputes } from "./disputes.js";
import { Incidents } from "./incidents.js";
import { Members } from "./members.js";
import { tabbed } from "./parts.js";
import { Register } from "./register.js";
import { Reports } from "./reports.js";
import { Scores } from "./scores.js";
import { Settlement } from "./settlement.js";
import { Status } from "./status.js";
import { Alerts } from "./surveillance.js";
import { Upload } from "./upload.js";

const Trades = tabbed([
  ["register", "Register", Register],
  ["disputes", "Disputes", Disputes],
  ["incidents", "Major Market Incidents", Incidents],
]);

const Changes = tabbed([
  ["commands", "Commands", Controls],
  ["upload", "Reference data", Upload],
]);

const Conduct = tabbed([
  ["alerts", "Surveillance", Alerts],
  ["scores", "Makers' scores", Scores],
  ["cases", "Cases", Cases],
]);

/** @type {Page[]} */
export const SUPERVISOR_PAGES = [
  { id: "status", title: "Status", view: Status },
  { id: "members", title: "Members", view: Members },
  { id: "trades", title: "Trades", view: Trades },
  { id: "controls", title: "Controls", view: Changes },
  { id: "conduct", title: "Conduct", view: Conduct },
  { id: "settlement", title: "Settlement", view: Settlement },
  { id: "reports", title: "Reports", view: Reports },
].map((page) => ({ ...page, view: withDesk(page.view) }));
