// The pages of each role, in order. The server decides what each may see and do; this only arranges it.

import { DEALING_PAGES } from "./dealing/index.js";
import { PUBLIC_PAGES } from "./public/index.js";
import { Review } from "./review/index.js";
import { SUPERVISOR_PAGES } from "./supervisor/index.js";
import { TRADER_PAGES } from "./trader/index.js";

/** @type {Page[]} */
const SUPERVISION = [...SUPERVISOR_PAGES, { id: "review", title: "Review", view: Review }];

/** @type {Record<Role, Page[]>} */
export const PAGES = {
  public: PUBLIC_PAGES,
  trader: [...DEALING_PAGES, ...TRADER_PAGES],
  supervisor: SUPERVISION,
  auditor: SUPERVISION,
};
