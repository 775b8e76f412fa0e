// A uPlot chart that fills its box.

import uPlot from "../vendor/uplot.min.js";
import { html, useEffect, useRef } from "./dom.js";

export { uPlot };

/** The value of a colour in base.css, such as `bid`. @param {string} name */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/**
 * An axis in the page's colours.
 * @param {uPlot.Axis} [own]
 * @returns {uPlot.Axis}
 */
export function axis(own) {
  const line = { stroke: colour("line"), width: 1 };
  return { stroke: colour("dim"), font: "11px system-ui, sans-serif", grid: line, ticks: line, ...own };
}

/**
 * `options` is called once, so give the chart a `key` that changes when they should.
 * @param {{ label: string, options: () => Omit<uPlot.Options, "width" | "height">, data: uPlot.AlignedData }} props
 */
export function Chart({ label, options, data }) {
  const box = useRef(/** @type {HTMLDivElement | null} */ (null));
  const plot = useRef(/** @type {uPlot | undefined} */ (undefined));
  useEffect(() => {
    const element = /** @type {HTMLDivElement} */ (box.current);
    const chart = new uPlot({ width: 100, height: 100, ...options() }, data, element);
    const observer = new ResizeObserver(() => {
      // The legend wraps, so its height is known only at the new width.
      chart.root.style.width = `${element.clientWidth}px`;
      const legend = element.querySelector(".u-legend")?.clientHeight ?? 0;
      chart.setSize({ width: element.clientWidth, height: Math.max(40, element.clientHeight - legend) });
    });
    observer.observe(element);
    plot.current = chart;
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, []);
  useEffect(() => plot.current?.setData(data), [data]);
  return html`<div class="chart" ref=${box} role="img" aria-label=${label} />`;
}
