import { Collateral } from "./collateral.js";
import { Inbox } from "./inbox.js";
import { Limits } from "./limits.js";
import { Repo } from "./repo.js";
import { Requests } from "./requests.js";
import { isRepo } from "./terms.js";

/** @type {(right: MeRow["rights"][number]) => Page["when"]} */
const asksOrAnswers = (right) => (segment, me) => segment.methods.rfq && Boolean(me?.rights.includes(right));

/** @type {Page[]} */
export const DEALING_PAGES = [
  {
    id: "repo",
    title: "Repo",
    view: Repo,
    when: ({ kind }, me) => kind === "repo" && Boolean(me?.rights.includes("order")),
  },
  { id: "requests", title: "Requests", view: Requests, when: asksOrAnswers("request") },
  { id: "inbox", title: "Inbox", view: Inbox, when: asksOrAnswers("provide") },
  { id: "collateral", title: "Collateral", view: Collateral, when: isRepo },
  { id: "limits", title: "Limits", view: Limits, when: isRepo },
];
