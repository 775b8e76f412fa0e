import { Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { Notices } from "../market/tape.js";
import { BestPage } from "./best-page.js";
import { Blotter } from "./blotter.js";
import { isMaker, Making } from "./making.js";

const NoticesPage = () => html`<div class="page"><${Panel} title="Notices"><${Notices} /><//></div>`;

/** @type {Page[]} */
export const TRADER_PAGES = [
  { id: "best", title: "Best Page", view: BestPage, when: ({ kind }) => kind === "cash" },
  { id: "blotter", title: "Blotter", view: Blotter },
  { id: "making", title: "Market making", view: Making, when: ({ kind }, me) => kind === "cash" && isMaker(me) },
  { id: "notices", title: "Notices", view: NoticesPage },
];
