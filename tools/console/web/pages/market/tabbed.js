// Panes that share a panel where the screen is small.

import { Panel, Tabs } from "../../lib/controls.js";
import { html, useEffect, useState } from "../../lib/dom.js";

/** @typedef {{ id: string, title: Children, body: Children, tools?: Children }} Pane */

/** @param {{ area: string, panes: Pane[] }} props */
export function Tabbed({ area, panes }) {
  const [chosen, choose] = useState("");
  const pane = panes.find(({ id }) => id === chosen) ?? panes[0];
  const tabs = html`<${Tabs} label="Show" value=${pane.id} set=${choose} options=${panes.map(({ id, title }) => [id, title])} />`;
  return html`<${Panel} area=${area} title=${panes.length > 1 ? tabs : pane.title} tools=${pane.tools}>${pane.body}<//>`;
}

const LARGE = matchMedia("(width >= 1600px) and (height >= 900px)");

/** Whether the screen has room for every pane at once. */
export function useWide() {
  const [isWide, setWide] = useState(LARGE.matches);
  useEffect(() => {
    const listener = () => setWide(LARGE.matches);
    LARGE.addEventListener("change", listener);
    return () => LARGE.removeEventListener("change", listener);
  }, []);
  return isWide;
}
