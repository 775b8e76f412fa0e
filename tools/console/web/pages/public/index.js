import { Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { Notices } from "../market/tape.js";
import { OfficialList } from "./official-list.js";
import { Prices } from "./prices.js";

const NoticeBoard = () => html`<div class="page"><${Panel} title="Notices, with no delay"><${Notices} /><//></div>`;

/** @type {Page[]} */
export const PUBLIC_PAGES = [
  { id: "prices", title: "Prices", view: Prices },
  { id: "official-list", title: "Official list", view: OfficialList },
  { id: "notices", title: "Notices", view: NoticeBoard },
];
